// What the rows list: places, or vertices. Markers are those of them that have a dot.

import { Dots } from "./blocks.js";
import { Column, FIRST_CELL } from "./column.js";
import { about, pairAt } from "./data.js";

const directory = readDirectory(about.places.length);

export const markerNeighbors = directory.markers.map((at) => directory.numbers[at]);
export const markerDots = new Dots(
  Float32Array.from(directory.markers.flatMap((at) => pairAt(directory.positions, at))),
);

function readDirectory(count) {
  const column = new Column("neighbors");
  const [numbers, positions, markers] = [new Uint32Array(count), new Float32Array(2 * count), []];
  const last = Int32Array.of(0, FIRST_CELL, FIRST_CELL);
  for (let entry = 0; entry < count; entry++) {
    for (let at = 0; at < last.length; at++) last[at] = column.after(last[at]);
    numbers[entry] = last[0];
    positions[2 * entry] = last[1] * about.step;
    positions[2 * entry + 1] = last[2] * about.step;
    if (column.number()) markers.push(entry);
  }
  return { numbers, positions, markers };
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

/** A page with less detail has no name for a neighbor that only colours streets. */
export function isNamed(neighbor) {
  return positionIn(directory.numbers, neighbor) >= 0;
}

export function neighborPosition(neighbor) {
  return pairAt(directory.positions, positionIn(directory.numbers, neighbor));
}

export function neighborName(neighbor) {
  const [id, name] = about.places[positionIn(directory.numbers, neighbor)];
  if (about.placesAreVertices) return `vertex ${id}`;
  return name ?? (/^(\w+\/)?\d+$/.test(id) ? `place ${id}` : id);
}
