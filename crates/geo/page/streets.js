// The streets, each a line of points from one vertex to another.

import { Blocks } from "./blocks.js";
import { Column } from "./column.js";
import { about, pairAt } from "./data.js";
import { vertices } from "./spots.js";

/**
 * Street `s` joins the vertices `ends[2s]` and `ends[2s + 1]`; one that `isDeadEnd` has its one
 * vertex twice. Its `points`, x and y, run from `firstPoint[s]` to before `firstPoint[s + 1]`.
 */
export const streets = readStreets(about.kept.streets, about.kept.bends);
export const streetBlocks = new Blocks(streets.count, streets.points, (s) => streets.firstPoint[s]);

function readStreets(count, bendCount) {
  const column = new Column("streets");
  const { positions } = vertices;
  const ends = new Uint32Array(2 * count);
  const firstPoint = new Uint32Array(count + 1);
  const points = new Float32Array(2 * (2 * count + bendCount));
  const lengths = new Float32Array(count);
  const isDeadEnd = new Uint8Array(count);
  let filled = 0;
  const add = (x, y) => {
    points[filled++] = x;
    points[filled++] = y;
  };
  for (let street = 0, start = 0; street < count; street++) {
    start += column.number();
    const end = start + column.number();
    const shape = column.number();
    isDeadEnd[street] = shape & 1;
    add(positions[2 * start], positions[2 * start + 1]);
    for (let bends = shape >>> 1; bends > 0; bends--) {
      const x = points[filled - 2] + column.after(0) * about.step;
      add(x, points[filled - 1] + column.after(0) * about.step);
    }
    if (!isDeadEnd[street]) add(positions[2 * end], positions[2 * end + 1]);
    ends[2 * street] = start;
    ends[2 * street + 1] = end;
    firstPoint[street + 1] = filled / 2;
    for (let point = firstPoint[street] + 1; point < filled / 2; point++) {
      lengths[street] += lengthBefore(points, point);
    }
  }
  return { count, ends, isDeadEnd, firstPoint, points: points.subarray(0, filled), lengths };
}

/** The length of the straight piece that ends at a point. */
export function lengthBefore(points, point) {
  const at = 2 * point;
  return Math.sqrt((points[at] - points[at - 2]) ** 2 + (points[at + 1] - points[at - 1]) ** 2);
}

/** The points of a street between two shares of its length, in that order, each as [x, y]. */
export function courseBetween(street, from, to) {
  if (to < from) return courseBetween(street, to, from).reverse();
  const { points, firstPoint, lengths } = streets;
  const [start, end] = [from * lengths[street], to * lengths[street]];
  const last = firstPoint[street + 1] - 1;
  const course = [];
  for (let point = firstPoint[street] + 1, before = 0; point <= last; point++) {
    const [a, b] = [pairAt(points, point - 1), pairAt(points, point)];
    const length = lengthBefore(points, point);
    const at = (metres) => {
      const share = length ? Math.min((metres - before) / length, 1) : 0;
      return [a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share];
    };
    const reaches = (metres) => metres <= before + length || point === last;
    if (!course.length && reaches(start)) course.push(at(start));
    if (reaches(end)) return [...course, at(end)];
    if (course.length) course.push(b);
    before += length;
  }
  return course;
}
