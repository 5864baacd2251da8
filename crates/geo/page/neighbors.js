// What a category's rows list: places, or vertices. Markers are those of them that have a dot.

import { Accesses } from "./accesses.js";
import { Dots } from "./blocks.js";
import { Column, FIRST_CELL } from "./column.js";
import { about, pairAt } from "./data.js";

export class Neighbors {
  #numbers;
  #positions;
  #labels;
  #accesses;
  #noun;

  /** Those of the category at `index`. */
  constructor(index) {
    const { kept, placesAreVertices, name } = about.categories[index];
    const first = about.categories.slice(0, index).reduce((sum, it) => sum + it.kept.neighbors, 0);
    this.#labels = about.places.slice(first, first + kept.neighbors);
    this.#noun = placesAreVertices ? null : (name ?? "place");
    this.#accesses = new Accesses(`neighbor-accesses-${index}`, kept.neighbors);
    this.#numbers = new Uint32Array(kept.neighbors);
    this.#positions = new Float32Array(2 * kept.neighbors);
    const [column, dotted] = [new Column(`neighbors-${index}`), []];
    const last = Int32Array.of(0, FIRST_CELL, FIRST_CELL);
    for (let entry = 0; entry < kept.neighbors; entry++) {
      for (let at = 0; at < last.length; at++) last[at] = column.after(last[at]);
      this.#numbers[entry] = last[0];
      this.#positions[2 * entry] = last[1] * about.step;
      this.#positions[2 * entry + 1] = last[2] * about.step;
      if (column.number()) dotted.push(entry);
    }
    /** The neighbor of each of the `dots`. */
    this.markers = dotted.map((at) => this.#numbers[at]);
    this.dots = new Dots(Float32Array.from(dotted.flatMap((at) => pairAt(this.#positions, at))));
  }

  /** A page with less detail has no name for a neighbor that only colours streets. */
  has(neighbor) {
    return positionIn(this.#numbers, neighbor) >= 0;
  }

  position(neighbor) {
    return pairAt(this.#positions, positionIn(this.#numbers, neighbor));
  }

  accesses(neighbor) {
    return this.#accesses.of(positionIn(this.#numbers, neighbor));
  }

  name(neighbor) {
    const [id, name] = this.#labels[positionIn(this.#numbers, neighbor)];
    if (this.#noun === null) return `vertex ${id}`;
    return name ?? (/^(\w+\/)?\d+$/.test(id) ? `${this.#noun} ${id}` : id);
  }
}

/** Where `number` stands in the ascending `numbers`, or -1. */
export function positionIn(numbers, number) {
  let [low, high] = [0, numbers.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (numbers[middle] < number) low = middle + 1;
    else high = middle;
  }
  return numbers[low] === number ? low : -1;
}
