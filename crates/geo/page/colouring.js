// A colouring sorts the streets into classes. Class 0 is for what has nothing in reach.
//
// It has `colours` for the classes, the `classes` of the vertices, `classOf(spots, spot)`,
// `markerColour(neighbor)`, and a legend: `title` and `entries` of [colour, text].
// On the way from one vertex to another, `changeAfter(current, start, end)` gives the `next` class
// and the `share` of the length at which it begins, or null if the current class is the last.

import { about } from "./data.js";
import { formatDistance, ordinal, roundStep } from "./format.js";
import { isNamed, markerNeighbors, neighborName } from "./neighbors.js";
import { vertices } from "./spots.js";
import { streets } from "./streets.js";

const MARKER = "#7fe7ff";
const OUT_OF_REACH = "#3c4454";
/** From near to far. Lightness falls all the way, so the order survives colour blindness. */
const RAMP = "#fdf6a8 #fdd566 #fba94e #f47d54 #e05670 #b5459a #8447b8 #5650bd".split(" ");
const HUES =
  "#5fb8ff #ffb14e #62d69b #f9739f #b794ff #f2e35f #4fdbe0 #ff7f61 #b5dc62 #e9a7e8".split(" ");
/** The share of vertices that the classes of equal width should roughly cover. */
const COVERED = 0.95;
/** The most vertices whose distances choose the classes. */
const SAMPLE = 200_000;

/** By the distance at `rank`, which is that of the first or the k-th neighbor, from 0. */
export function byDistance(rank) {
  const field = rank ? "kth" : "first";
  const distances = vertices[field];
  const { step, first, count } = distanceClasses(distances);
  const classAt = (it) => Math.min(Math.max(Math.floor(it / step) - first, 0), count - 1) + 1;
  const classOf = (spots, spot) =>
    spots[field][spot] < Infinity ? classAt(spots[field][spot]) : 0;
  const classes = classesOfVertices(classOf);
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
  const entries = colours.slice(1).map((colour, at) => [colour, range(at)]);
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

export function byNearestPlace() {
  const hues = assignHues();
  const markerColour = (neighbor) => HUES[hues.get(neighbor) ?? 0];
  const classOf = (spots, spot) => (hues.get(spots.nearest[spot]) ?? -1) + 1;
  const classes = classesOfVertices(classOf);
  const changeAfter = (current, _start, end) =>
    current === classes[end] ? null : { next: classes[end], share: 0.5 };
  const colours = [OUT_OF_REACH, ...HUES];
  const named = hues.size <= HUES.length ? [...hues.keys()].filter(isNamed) : [];
  const entries = named.map((neighbor) => [markerColour(neighbor), neighborName(neighbor)]);
  if (!named.length) {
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

/** Gives each place a hue that, where possible, no place whose area touches its own has. */
function assignHues() {
  const touching = new Map(markerNeighbors.map((neighbor) => [neighbor, []]));
  const touches = (place) => touching.get(place) ?? touching.set(place, []).get(place);
  const { ends } = streets;
  for (let at = 0, last = -1; at < ends.length; at++) {
    const place = vertices.nearest[ends[at]];
    const other = vertices.nearest[ends[at ^ 1]];
    if (place < 0 || (place === last && other === place)) continue;
    last = place;
    const others = touches(place);
    if (other !== place) others.push(other);
  }
  const hues = new Map();
  for (const [place, others] of touching) {
    const taken = others.map((other) => hues.get(other));
    let hue = hues.size % HUES.length;
    for (let tries = 0; tries < HUES.length && taken.includes(hue); tries++) {
      hue = (hue + 1) % HUES.length;
    }
    hues.set(place, hue);
  }
  return hues;
}

function classesOfVertices(classOf) {
  const classes = new Uint8Array(vertices.count);
  for (let vertex = 0; vertex < classes.length; vertex++)
    classes[vertex] = classOf(vertices, vertex);
  return classes;
}

function isAnyOutOfReach(classes) {
  return streets.ends.some((vertex) => classes[vertex] === 0);
}
