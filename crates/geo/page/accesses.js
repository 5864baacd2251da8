// Where routes begin and end, as src/map/html/accesses.rs wrote it.
//
// An access has a `cost`, and either a `vertex`, or a `street` and the `span` of shares of its
// length between which the place holds on to it.

import { Column, floatOfCode } from "./column.js";
import { about } from "./data.js";

export class Accesses {
  #column;
  #count;
  /** For each owner, where its list starts and the number that it goes on from. */
  #starts = null;
  #last = 0;

  constructor(id, count) {
    this.#column = new Column(id);
    this.#count = count;
  }

  /** Those of the owner at `index`. */
  of(index) {
    this.#starts ??= this.#findStarts();
    [this.#column.at, this.#last] = this.#starts.subarray(2 * index, 2 * index + 2);
    return this.#readList();
  }

  #findStarts() {
    const starts = new Int32Array(2 * this.#count);
    for (let at = 0; at < starts.length; at += 2) {
      starts[at] = this.#column.at;
      starts[at + 1] = this.#last;
      this.#readList();
    }
    return starts;
  }

  #readList() {
    const [column, list] = [this.#column, []];
    for (let left = column.number(); left > 0; left--) {
      this.#last = column.after(this.#last);
      const at = this.#last >>> 1;
      if (this.#last & 1) {
        const from = column.number();
        const span = [from / about.spanSteps, column.after(from) / about.spanSteps];
        list.push({ street: at, span, cost: floatOfCode(column.number()) });
      } else {
        list.push({ vertex: at, cost: floatOfCode(column.number()) });
      }
    }
    return list;
  }
}
