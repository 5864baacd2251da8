// The streets as a graph to search, with the weights that src/map/html/weights.rs wrote.
//
// Arc `2s` runs along street `s` from its first end, and arc `2s + 1` back, so an arc leaves
// `streets.ends[arc]`. A search always leads away from the spot: inbound, against the traffic.

import { Column, floatOfCode } from "./column.js";
import { about } from "./data.js";
import { Heap } from "./heap.js";
import { vertices } from "./spots.js";
import { streets } from "./streets.js";

const [IS_OPEN_FORTH, IS_OPEN_BACK, ARE_ALIKE] = [1, 2, 4];
export const NO_ARC = -1;

export class Network {
  /** The arcs that leave a vertex form a list: its first, then each one's next. */
  #firstArcs = new Int32Array(vertices.count).fill(NO_ARC);
  #nextArcs = new Int32Array(2 * streets.count);

  constructor() {
    /** Of each arc; infinite where it is closed. */
    this.weights = readWeights();
    for (let arc = 0; arc < this.weights.length; arc++) {
      this.#nextArcs[arc] = this.#firstArcs[streets.ends[arc]];
      this.#firstArcs[streets.ends[arc]] = arc;
    }
  }

  /**
   * Dijkstra's search from `seeds`, each a `vertex` and a `cost`, as far as `limit`. Gives each
   * vertex's `costs`, the `arcs` by which they are reached, and the seed of those that need none.
   */
  search(seeds, limit) {
    const costs = new Float64Array(vertices.count).fill(Infinity);
    const arcs = new Int32Array(vertices.count);
    const [heap, seedAt] = [new Heap(), new Map()];
    const reach = (vertex, cost, arc) => {
      if (cost >= costs[vertex] || cost > limit) return false;
      costs[vertex] = cost;
      arcs[vertex] = arc;
      heap.push(cost, vertex);
      return true;
    };
    for (const seed of seeds) {
      if (reach(seed.vertex, seed.cost, NO_ARC)) seedAt.set(seed.vertex, seed);
    }
    while (!heap.isEmpty) {
      const [cost, vertex] = heap.pop();
      if (cost > costs[vertex]) continue;
      for (let arc = this.#firstArcs[vertex]; arc !== NO_ARC; arc = this.#nextArcs[arc]) {
        reach(streets.ends[arc ^ 1], cost + this.weights[arc], arc);
      }
    }
    return { costs, arcs, seedAt };
  }
}

function readWeights() {
  const column = new Column("weights");
  const weights = new Float32Array(2 * streets.count);
  let code = 0;
  const next = () => {
    code = column.after(code);
    return floatOfCode(code);
  };
  const turn = about.inbound ? 1 : 0;
  for (let arc = 0; arc < weights.length; arc += 2) {
    const flags = column.number();
    const forth = flags & IS_OPEN_FORTH ? next() : Infinity;
    let back = forth;
    if (!(flags & ARE_ALIKE)) back = flags & IS_OPEN_BACK ? next() : Infinity;
    weights[arc + turn] = forth;
    weights[arc + 1 - turn] = back;
  }
  return weights;
}
