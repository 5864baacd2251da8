// A colouring sorts the streets into classes, for one category. Class 0 is for what has nothing in reach.
//
// It has `colours` for the classes, the `classes` of the vertices, `classOf(shades, spot)`,
// `markerColour(neighbor)`, and a legend: `title` and `entries` of [colour, text].
// On the way from one vertex to another, `changeAfter(current, start, end)` gives the `next` class
// and the `share` of the length at which it begins, or null if the current class is the last.

import { about } from "./data.js";
import { formatDistance, ordinal, roundStep } from "./format.js";
import { HUES, hueOf, huesOf } from "./hues.js";
import { streets } from "./streets.js";

const MARKER = "#7fe7ff";
const OUT_OF_REACH = "#3c4454";
/** From near to far. Lightness falls all the way, so the order survives colour blindness. */
const RAMP = "#fdf6a8 #fdd566 #fba94e #f47d54 #e05670 #b5459a #8447b8 #5650bd".split(" ");
/** The share of vertices that the classes of equal width should roughly cover. */
const COVERED = 0.95;
/** The most vertices whose distances choose the classes. */
const SAMPLE = 200_000;

/** By the distance at `rank`, which is that of the first or the k-th neighbor, from 0. */
export function byDistance(category, rank) {
  const field = rank ? "kth" : "first";
  const distances = category.vertexShades[field];
  const { step, first, count } = distanceClasses(distances);
  const classAt = (it) => Math.min(Math.max(Math.floor(it / step) - first, 0), count - 1) + 1;
  const classOf = (shades, spot) =>
    shades[field][spot] < Infinity ? classAt(shades[field][spot]) : 0;
  const classes = classesOfVertices(category, classOf);
  const shade = (at) => RAMP[Math.round((at * (RAMP.length - 1)) / Math.max(count - 1, 1))];
  const colours = [OUT_OF_REACH, ...Array.from({ length: count }, (_, at) => shade(at))];
  const changeAfter = (current, start, end) => {
    if (current === classes[end]) return null;
    if (!current || !classes[end]) return { next: classes[end], share: 0.5 };
    const next = current + Math.sign(classes[end] - current);
    const border = (first + Math.min(current, next)) * step;
    return { next, share: (border - distances[start]) / (distances[end] - distances[start]) };
  };

  const text = (steps) => formatDistance((first + steps) * step, about.unit);
  const range = (at) => {
    if (at === count - 1) return `${text(at)} or more`;
    return at === 0 ? `under ${text(1)}` : `${text(at)} – ${text(at + 1)}`;
  };
  const ranges = colours.slice(1).map((colour, at) => [colour, range(at)]);
  const entries = classes.some(Boolean) ? ranges : [];
  if (isAnyOutOfReach(classes)) {
    entries.push([OUT_OF_REACH, rank ? `fewer than ${rank + 1} in reach` : "none in reach"]);
  }
  const measure = about.unit === "seconds" ? "Time" : "Distance";
  const which = `${about.inbound ? "from" : "to"} the ${rank ? ordinal(rank + 1) : ""} nearest`;
  const title = `${measure} ${which}${about.unit ? "" : ", in the weights' unit"}`;
  return { colours, classes, classOf, changeAfter, markerColour: () => MARKER, title, entries };
}

/** `count` classes of one round width, from `first` steps on. Far outliers share the last. */
function distanceClasses(distances) {
  const all = distances.filter(Number.isFinite);
  const stride = Math.ceil(all.length / SAMPLE);
  const sorted = all.filter((_, at) => at % stride === 0).sort();
  const top = sorted[Math.floor(sorted.length * COVERED)] || sorted.at(-1);
  if (!top) return { step: 1, first: 0, count: 2 };
  const step = roundStep(Math.max(top - sorted[0], top / 4) / (RAMP.length + 2), about.unit);
  const first = Math.floor(sorted[0] / step);
  const count = Math.min(Math.max(Math.floor(top / step) - first + 1, 2), RAMP.length);
  return { step, first, count };
}

export function byNearestPlace(category) {
  const { neighbors } = category;
  const hues = huesOf(category);
  const markerColour = (neighbor) => hueOf(category, neighbor);
  const classOf = (shades, spot) => (hues.get(shades.nearest[spot]) ?? -1) + 1;
  const classes = classesOfVertices(category, classOf);
  const changeAfter = (current, _start, end) =>
    current === classes[end] ? null : { next: classes[end], share: 0.5 };
  const colours = [OUT_OF_REACH, ...HUES];
  const named = hues.size <= HUES.length ? [...hues.keys()].filter((it) => neighbors.has(it)) : [];
  const entries = named.map((neighbor) => [markerColour(neighbor), neighbors.name(neighbor)]);
  if (hues.size && !named.length) {
    entries.push([`linear-gradient(90deg, ${HUES.slice(0, 4)})`, "one colour around each"]);
  }
  if (isAnyOutOfReach(classes)) entries.push([OUT_OF_REACH, "none in reach"]);
  return {
    colours,
    classes,
    classOf,
    changeAfter,
    markerColour,
    title: "Which is nearest",
    entries,
  };
}

function classesOfVertices({ vertexShades }, classOf) {
  const classes = new Uint8Array(vertexShades.nearest.length);
  for (let vertex = 0; vertex < classes.length; vertex++)
    classes[vertex] = classOf(vertexShades, vertex);
  return classes;
}

function isAnyOutOfReach(classes) {
  return streets.ends.some((vertex) => classes[vertex] === 0);
}
