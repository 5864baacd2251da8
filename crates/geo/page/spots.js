// The vertices and the origins that the page keeps: where each is, and what colours it.

import { Dots } from "./blocks.js";
import { Column, distanceOfCode, FIRST_CELL } from "./column.js";
import { about } from "./data.js";

export const vertices = readSpots("vertex-spots", about.kept.vertices);
export const origins = readSpots("origin-spots", about.kept.origins);
export const originDots = new Dots(origins.positions);

/**
 * Positions are x and y in metres from the centre. Where a row is too short, the `nearest` neighbor
 * is -1, and the distance of the `first` or the `kth` is infinite.
 */
function readSpots(id, count) {
  const column = new Column(id);
  const positions = new Float32Array(2 * count);
  const nearest = new Int32Array(count);
  const [first, kth] = [new Float32Array(count), new Float32Array(count)];
  const distance = (shade) => (shade ? distanceOfCode(shade - 1) : Infinity);
  const last = Int32Array.of(FIRST_CELL, FIRST_CELL, 0, 0, 0);
  for (let spot = 0; spot < count; spot++) {
    for (let at = 0; at < last.length; at++) last[at] = column.after(last[at]);
    positions[2 * spot] = last[0] * about.step;
    positions[2 * spot + 1] = last[1] * about.step;
    nearest[spot] = last[2] - 1;
    first[spot] = distance(last[3]);
    kth[spot] = distance(last[4]);
  }
  return { count, positions, nearest, first, kth };
}
