// The areas that places serve, as src/map/html/areas.rs wrote them.

import { boxAround, boxesMeet } from "./blocks.js";
import { Column, FIRST_CELL } from "./column.js";

export class Catchments {
  #areas = [];

  constructor(id, count, step) {
    const column = new Column(id);
    const last = Int32Array.of(FIRST_CELL, FIRST_CELL);
    const readRing = () => {
      const ring = new Float32Array(2 * column.number());
      for (let at = 0; at < ring.length; at++) {
        last[at & 1] = column.after(last[at & 1]);
        ring[at] = last[at & 1] * step;
      }
      return ring;
    };
    for (let area = 0; area < count; area++) {
      const [neighbor, band] = [column.number(), column.number()];
      const rings = Array.from({ length: column.number() }, readRing);
      this.#areas.push({ neighbor, band, rings, boxes: rings.map((ring) => boxAround(ring)) });
    }
    /** The bands that any area is of, from the nearest. */
    this.bands = [...new Set(this.#areas.map(({ band }) => band))].sort((a, b) => a - b);
  }

  /** Each area with those of its `rings` of x and y that may reach into a box, if any do. */
  *touching(box) {
    for (const { neighbor, band, rings, boxes } of this.#areas) {
      const near = rings.filter((_, at) => boxesMeet(boxes[at], box));
      if (near.length) yield { neighbor, band, rings: near };
    }
  }
}
