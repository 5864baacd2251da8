// All that differs from one category to the next, as src/map/html/category.rs wrote it.

import { Accesses } from "./accesses.js";
import { Dots } from "./blocks.js";
import { Catchments } from "./catchments.js";
import { Column, floatOfCode } from "./column.js";
import { about, pairAt } from "./data.js";
import { Neighbors } from "./neighbors.js";
import { Records } from "./records.js";
import { readPositions, readShades, vertices } from "./spots.js";

const unpackedCategories = [];

/** A category stays packed until it is first shown. */
export function categoryAt(index) {
  unpackedCategories[index] ??= new Category(index);
  return unpackedCategories[index];
}

class Category {
  #originAccesses;
  #recordedDots = null;

  constructor(index) {
    Object.assign(this, about.categories[index]);
    const { k, kept, rounded, areaStep } = this;
    const id = (name) => `${name}-${index}`;
    const distanceOfCode = rounded ? (code) => code : floatOfCode;
    const records = (kind, count) =>
      new Records(id(`${kind}-index`), id(`${kind}-records`), count, distanceOfCode);
    this.neighbors = new Neighbors(index);
    this.catchments = new Catchments(id("areas"), kept.areas, areaStep);
    this.vertexRecords = records("vertex", kept.rows);
    const shades = new Column(id("shades"));
    this.vertexShades = shades.bytes.length
      ? readShades(shades, distanceOfCode)
      : this.vertexRecords.shades(k);
    this.originRecords = records("origin", kept.origins);
    this.originShades = this.originRecords.shades(k);
    this.originDots = new Dots(readPositions(id("origins"), kept.origins));
    this.#originAccesses = new Accesses(id("origin-accesses"), kept.origins);
  }

  /** A spot: its `name`, its `position`, its `row`, and the `accesses` where its routes begin. */
  origin(index) {
    const position = pairAt(this.originDots.positions, index);
    const accesses = about.hasRoutes ? this.#originAccesses.of(index) : [];
    return { ...this.originRecords.get(index), position, accesses, isOrigin: true };
  }

  /** The spot of a vertex's record. */
  vertex(record) {
    const { name, row } = this.vertexRecords.get(record);
    const vertex = this.vertexRecords.spots[record];
    const position = pairAt(vertices.positions, vertex);
    return { name: `vertex ${name}`, row, position, accesses: [{ vertex, cost: 0 }] };
  }

  /** The vertices that have a record. */
  get recordedDots() {
    if (this.#recordedDots === null) {
      const { spots } = this.vertexRecords;
      const coordinate = (_, at) => vertices.positions[2 * spots[at >> 1] + (at & 1)];
      this.#recordedDots = new Dots(new Float32Array(2 * spots.length).map(coordinate));
    }
    return this.#recordedDots;
  }
}
