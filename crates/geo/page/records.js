// The names and rows of spots, which stay packed until one is asked for.

import { Column, distanceOfCode } from "./column.js";
import { about, pairAt } from "./data.js";
import { origins, vertices } from "./spots.js";

/** As in src/map/html/records.rs. */
const RECORDS_A_BLOCK = 64;

class Records {
  #bodies;
  #blockStarts = [];
  #positions;
  #prefix;

  constructor(kind, count, { positions }, prefix) {
    this.#bodies = new Column(`${kind}-records`);
    this.#positions = positions;
    this.#prefix = prefix;
    /** The spot of each record, ascending. */
    this.spots = new Uint32Array(count);
    const index = new Column(`${kind}-index`);
    for (let record = 0, spot = 0; record < count; record++) {
      if (record % RECORDS_A_BLOCK === 0) this.#blockStarts.push(index.number());
      spot = index.after(spot);
      this.spots[record] = spot;
    }
  }

  /** A spot's `name`, its `position`, and its `row` of neighbors and distances. */
  get(record) {
    const bodies = this.#bodies;
    bodies.at = this.#blockStarts[Math.floor(record / RECORDS_A_BLOCK)];
    let [name, entries] = [new Uint8Array(), []];
    for (let left = record % RECORDS_A_BLOCK; left >= 0; left--) {
      name = bodies.textAfter(name);
      const last = entries;
      entries = Array.from({ length: 2 * bodies.number() }, (_, at) => bodies.after(last[at] ?? 0));
    }
    const entry = ([neighbor, code]) => ({ neighbor, distance: distanceOfCode(code) });
    return {
      name: this.#prefix + new TextDecoder().decode(name),
      position: pairAt(this.#positions, this.spots[record]),
      row: Array.from({ length: entries.length / 2 }, (_, rank) => entry(pairAt(entries, rank))),
    };
  }
}

export const vertexRecords = new Records("vertex", about.kept.rows, vertices, "vertex ");
export const originRecords = new Records("origin", about.kept.origins, origins, "");
