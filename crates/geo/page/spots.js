// The vertices and the origins that the page keeps: where each is, and what colours it.

import { Column, FIRST_CELL } from "./column.js";
import { about } from "./data.js";

export const vertices = {
  count: about.kept.vertices,
  positions: readPositions("vertices", about.kept.vertices),
};

/** Pairs of x and y, in metres from the centre. */
export function readPositions(id, count) {
  const column = new Column(id);
  const positions = new Float32Array(2 * count);
  const last = Int32Array.of(FIRST_CELL, FIRST_CELL);
  for (let at = 0; at < positions.length; at++) {
    last[at & 1] = column.after(last[at & 1]);
    positions[at] = last[at & 1] * about.step;
  }
  return positions;
}

/**
 * What colours spots. Where a row is too short, the `nearest` neighbor is -1, and the distance of
 * the `first` or the `kth` is infinite.
 */
export function emptyShades(count) {
  const [first, kth] = [0, 1].map(() => new Float32Array(count).fill(Infinity));
  return { nearest: new Int32Array(count).fill(-1), first, kth };
}

/** The shades of the vertices, where not all have a row to take them from. */
export function readShades(column, distanceOfCode) {
  const shades = emptyShades(vertices.count);
  const last = new Int32Array(3);
  for (let vertex = 0; vertex < vertices.count; vertex++) {
    for (let at = 0; at < last.length; at++) last[at] = column.after(last[at]);
    shades.nearest[vertex] = last[0] - 1;
    if (last[1]) shades.first[vertex] = distanceOfCode(last[1] - 1);
    if (last[2]) shades.kth[vertex] = distanceOfCode(last[2] - 1);
  }
  return shades;
}
