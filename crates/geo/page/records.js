// The names and rows of spots, which stay packed until one is asked for.

import { Column } from "./column.js";
import { pairAt } from "./data.js";
import { emptyShades } from "./spots.js";

/** As in src/map/html/records.rs. */
const RECORDS_A_BLOCK = 64;

export class Records {
  #bodies;
  #blockStarts = [];
  #distanceOfCode;

  constructor(indexId, bodiesId, count, distanceOfCode) {
    this.#bodies = new Column(bodiesId);
    this.#distanceOfCode = distanceOfCode;
    /** The spot of each record, ascending. */
    this.spots = new Uint32Array(count);
    const index = new Column(indexId);
    for (let record = 0, spot = 0; record < count; record++) {
      if (record % RECORDS_A_BLOCK === 0) this.#blockStarts.push(index.number());
      spot = index.after(spot);
      this.spots[record] = spot;
    }
  }

  /** A spot's `name`, and its `row` of neighbors and distances. */
  get(record) {
    const bodies = this.#bodies;
    bodies.at = this.#blockStarts[Math.floor(record / RECORDS_A_BLOCK)];
    let name = new Uint8Array();
    const codes = [];
    for (let left = record % RECORDS_A_BLOCK; left >= 0; left--) {
      name = bodies.textAfter(name);
      this.#readRow(codes);
    }
    const entry = ([neighbor, code]) => ({ neighbor, distance: this.#distanceOfCode(code) });
    return {
      name: new TextDecoder().decode(name),
      row: Array.from({ length: codes.length / 2 }, (_, rank) => entry(pairAt(codes, rank))),
    };
  }

  /** The shades of all records, whose rows are full at `k`. */
  shades(k) {
    const shades = emptyShades(this.spots.length);
    const codes = [];
    this.#bodies.at = 0;
    for (let record = 0; record < this.spots.length; record++) {
      if (record % RECORDS_A_BLOCK === 0) codes.length = 0;
      this.#bodies.skipText();
      this.#readRow(codes);
      if (!codes.length) continue;
      shades.nearest[record] = codes[0];
      shades.first[record] = this.#distanceOfCode(codes[1]);
      if (codes.length === 2 * k) shades.kth[record] = this.#distanceOfCode(codes[2 * k - 1]);
    }
    return shades;
  }

  /** Turns the `codes` of one row, a neighbor and a distance for each rank, into the next row's. */
  #readRow(codes) {
    const count = 2 * this.#bodies.number();
    for (let at = 0; at < count; at++) codes[at] = this.#bodies.after(codes[at] ?? 0);
    if (codes.length > count) codes.length = count;
  }
}
