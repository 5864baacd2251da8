// What lies under a pixel.

import { positionIn } from "./neighbors.js";
import { lengthBefore, streetBlocks, streets } from "./streets.js";

/** In pixels. */
const DOT_REACH = 10;

/**
 * The record of the origin under `pixel`, or else of the nearer end of the nearest street. Where
 * the page lacks that, the nearest record that it has, marked as `isStandIn`.
 */
export function spotAt(category, view, pixel) {
  const { originDots, vertexRecords } = category;
  const point = view.toMap(pixel);
  const origin = originDots.nearest(point, DOT_REACH / view.scale);
  if (origin !== null) return category.origin(origin);
  const street = streetBlocks.nearest(point, (it) => footOn(it, point).squared);
  if (street === null) return null;
  const isNearStart = footOn(street, point).walked <= streets.lengths[street] / 2;
  const record = positionIn(vertexRecords.spots, streets.ends[2 * street + (isNearStart ? 0 : 1)]);
  if (record >= 0) return category.vertex(record);
  return { ...category.vertex(category.recordedDots.nearest(point)), isStandIn: true };
}

/** The name of the marker or origin under `pixel`, or null. */
export function dotNameAt({ neighbors, originDots, originRecords }, view, pixel) {
  const [point, reach] = [view.toMap(pixel), DOT_REACH / view.scale];
  const marker = neighbors.dots.nearest(point, reach);
  if (marker !== null) return neighbors.name(neighbors.markers[marker]);
  const origin = originDots.nearest(point, reach);
  return origin === null ? null : originRecords.get(origin).name;
}

/** Of a street's nearest spot to a point: the `squared` distance, and the length `walked` to it. */
function footOn(street, [x, y]) {
  const { points, firstPoint } = streets;
  const foot = { squared: Infinity, walked: 0 };
  let before = 0;
  for (let point = firstPoint[street] + 1; point < firstPoint[street + 1]; point++) {
    const dx = points[2 * point] - points[2 * point - 2];
    const dy = points[2 * point + 1] - points[2 * point - 1];
    const east = x - points[2 * point - 2];
    const north = y - points[2 * point - 1];
    const along = Math.min(Math.max((east * dx + north * dy) / (dx * dx + dy * dy) || 0, 0), 1);
    const squared = (east - along * dx) ** 2 + (north - along * dy) ** 2;
    const length = lengthBefore(points, point);
    if (squared < foot.squared) Object.assign(foot, { squared, walked: before + along * length });
    before += length;
  }
  return foot;
}
