// Finds things by position. They come in an order that keeps near ones together, so a box around
// each run of them rules out most at a glance.

const RUN = 128;

export class Blocks {
  #blocks = [];

  /** Item `i` has the x and y pairs of `points` from `firstPoint(i)` up to the next item's. */
  constructor(count, points, firstPoint = (item) => item) {
    for (let first = 0; first < count; first += RUN) {
      const end = Math.min(first + RUN, count);
      const box = boxAround(points, firstPoint(first), firstPoint(end));
      this.#blocks.push({ first, end, ...box });
    }
  }

  /** The runs, each from `first` to before `end`, that may reach into a box. */
  touching(box) {
    return this.#blocks.filter((block) => boxesMeet(block, box));
  }

  /** The item with the least `squaredDistance(item)` from a point, if that is within `reach`. */
  nearest([x, y], squaredDistance, reach = Infinity) {
    const gap = ({ west, south, east, north }) =>
      Math.max(west - x, 0, x - east) ** 2 + Math.max(south - y, 0, y - north) ** 2;
    let [best, least] = [null, reach ** 2];
    const candidates = this.#blocks.filter((block) => gap(block) < least);
    const byGap = candidates.map((block) => [gap(block), block]).sort((a, b) => a[0] - b[0]);
    for (const [bound, { first, end }] of byGap) {
      if (bound >= least) break;
      for (let item = first; item < end; item++) {
        const squared = squaredDistance(item);
        if (squared < least) [best, least] = [item, squared];
      }
    }
    return best;
  }
}

export function boxesMeet(a, b) {
  return a.west <= b.east && a.east >= b.west && a.south <= b.north && a.north >= b.south;
}

export function boxAround(points, first = 0, end = points.length / 2) {
  const box = { west: Infinity, south: Infinity, east: -Infinity, north: -Infinity };
  for (let at = 2 * first; at < 2 * end; at += 2) {
    box.west = Math.min(box.west, points[at]);
    box.east = Math.max(box.east, points[at]);
    box.south = Math.min(box.south, points[at + 1]);
    box.north = Math.max(box.north, points[at + 1]);
  }
  return box;
}

/** Points that can be found by position. */
export class Dots {
  constructor(positions) {
    this.positions = positions;
    this.count = positions.length / 2;
    this.blocks = new Blocks(this.count, positions);
  }

  nearest([x, y], reach) {
    const { positions } = this;
    const squared = (at) => (positions[2 * at] - x) ** 2 + (positions[2 * at + 1] - y) ** 2;
    return this.blocks.nearest([x, y], squared, reach);
  }
}
