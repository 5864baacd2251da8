// Where routes begin and end, as src/map/html/accesses.rs wrote it.
//
// An access has a `cost`, and either a `vertex`, or a `street` and the `span` of shares of its
// length between which the place holds on to it.

import { Column, floatOfCode } from "./column.js";
import { about } from "./data.js";

/** The kind between these is a whole street. */
const [AT_VERTEX, ON_PART_OF_STREET] = [0, 2];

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
      const [at, kind] = [this.#last >>> 2, this.#last & 3];
      let span = [0, 1];
      if (kind === ON_PART_OF_STREET) {
        const from = column.number();
        span = [from / about.spanSteps, column.after(from) / about.spanSteps];
      }
      const cost = floatOfCode(column.number());
      list.push(kind === AT_VERTEX ? { vertex: at, cost } : { street: at, span, cost });
    }
    return list;
  }
}
