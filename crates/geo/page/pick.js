// What lies under a pixel.

import { edges, markerNeighbors, markerPositions, neighborName, positions } from "./data.js";
import { spotName, vertexCount } from "./data.js";

/** In pixels. */
const DOT_REACH = 10;

/** The origin under `pixel`, or else the nearer end of the nearest street. */
export function spotAt(view, pixel) {
  return originAt(view, pixel) ?? nearestStreetEnd(view.toMap(pixel));
}

/** The name of the marker or origin under `pixel`, or null. */
export function dotNameAt(view, pixel) {
  const marker = dotAt(view, pixel, markerPositions, 0);
  if (marker !== null) return neighborName(markerNeighbors[marker]);
  const origin = originAt(view, pixel);
  return origin === null ? null : spotName(origin);
}

function originAt(view, pixel) {
  return dotAt(view, pixel, positions, vertexCount);
}

function dotAt(view, pixel, pairs, first) {
  const [x, y] = view.toMap(pixel);
  let [best, least] = [null, (DOT_REACH / view.scale) ** 2];
  for (let at = first; at < pairs.length / 2; at++) {
    const squared = (pairs[2 * at] - x) ** 2 + (pairs[2 * at + 1] - y) ** 2;
    if (squared < least) [best, least] = [at, squared];
  }
  return best;
}

function nearestStreetEnd([x, y]) {
  let [best, least] = [null, Infinity];
  for (let at = 0; at < edges.length; at += 2) {
    const a = 2 * edges[at];
    const b = 2 * edges[at + 1];
    const dx = positions[b] - positions[a];
    const dy = positions[b + 1] - positions[a + 1];
    const east = x - positions[a];
    const north = y - positions[a + 1];
    const along = Math.min(Math.max((east * dx + north * dy) / (dx * dx + dy * dy) || 0, 0), 1);
    const squared = (east - along * dx) ** 2 + (north - along * dy) ** 2;
    if (squared < least) [best, least] = [edges[along <= 0.5 ? at : at + 1], squared];
  }
  return best;
}
