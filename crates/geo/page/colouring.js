// A colouring sorts the streets into classes. Class 0 is for what has nothing in reach.
//
// It has `colours` and `pieces` (x0, y0, x1, y1, ...) for each class, `classOf(spot)`,
// `markerColour(neighbor)`, and a legend: `title` and `entries` of [colour, text].

import { about, distanceAt, edges, markerNeighbors, neighborAt, neighborName } from "./data.js";
import { positions, vertexCount } from "./data.js";
import { formatDistance, ordinal, roundStep } from "./format.js";

const MARKER = "#7fe7ff";
const OUT_OF_REACH = "#3c4454";
/** From near to far. Lightness falls all the way, so the order survives colour blindness. */
const RAMP = "#fdf6a8 #fdd566 #fba94e #f47d54 #e05670 #b5459a #8447b8 #5650bd".split(" ");
const HUES =
  "#5fb8ff #ffb14e #62d69b #f9739f #b794ff #f2e35f #4fdbe0 #ff7f61 #b5dc62 #e9a7e8".split(" ");
/** The share of vertices that the classes of equal width should roughly cover. */
const COVERED = 0.95;

export function byDistance(rank) {
  const { step, first, count } = distanceClasses(rank);
  const classAt = (distance) => Math.min(Math.floor(distance / step) - first, count - 1) + 1;
  const classOf = (spot) => (neighborAt(spot, rank) < 0 ? 0 : classAt(distanceAt(spot, rank)));
  const shade = (at) => RAMP[Math.round((at * (RAMP.length - 1)) / Math.max(count - 1, 1))];
  const colours = [OUT_OF_REACH, ...Array.from({ length: count }, (_, at) => shade(at))];
  const crossing = (near, far, nearClass) => {
    const start = distanceAt(near, rank);
    return ((first + nearClass) * step - start) / (distanceAt(far, rank) - start);
  };
  const pieces = cutEdges(colours.length, classOf, crossing);

  const text = (steps) => formatDistance((first + steps) * step, about.unit);
  const range = (at) => {
    if (at === count - 1) return `${text(at)} or more`;
    return at === 0 ? `under ${text(1)}` : `${text(at)} – ${text(at + 1)}`;
  };
  const entries = colours.slice(1).map((colour, at) => [colour, range(at)]);
  if (pieces[0].length) {
    entries.push([OUT_OF_REACH, rank ? `fewer than ${rank + 1} in reach` : "none in reach"]);
  }
  const measure = about.unit === "seconds" ? "Time" : "Distance";
  const which = `${about.inbound ? "from" : "to"} the ${rank ? ordinal(rank + 1) : ""} nearest`;
  const title = `${measure} ${which}${about.unit ? "" : ", in the weights' unit"}`;
  return { colours, pieces, classOf, markerColour: () => MARKER, title, entries };
}

/** `count` classes of one round width, from `first` steps on. Far outliers share the last. */
function distanceClasses(rank) {
  const all = Float32Array.from({ length: vertexCount }, (_, spot) => distanceAt(spot, rank));
  const sorted = all.filter(Number.isFinite).sort();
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
  const classOf = (spot) => (hues.get(neighborAt(spot, 0)) ?? -1) + 1;
  const colours = [OUT_OF_REACH, ...HUES];
  const pieces = cutEdges(colours.length, classOf, null);
  const named = hues.size <= HUES.length ? [...hues.keys()] : [];
  const entries = named.map((neighbor) => [markerColour(neighbor), neighborName(neighbor)]);
  if (!named.length) {
    entries.push([`linear-gradient(90deg, ${HUES.slice(0, 4)})`, "one colour around each"]);
  }
  if (pieces[0].length) entries.push([OUT_OF_REACH, "none in reach"]);
  return { colours, pieces, classOf, markerColour, title: "Which is nearest", entries };
}

/** Gives each place a hue that, where possible, no place whose area touches its own has. */
function assignHues() {
  const touching = new Map([...markerNeighbors].map((neighbor) => [neighbor, []]));
  const touches = (place) => touching.get(place) ?? touching.set(place, []).get(place);
  for (let at = 0; at < edges.length; at++) {
    const [place, other] = [neighborAt(edges[at], 0), neighborAt(edges[at ^ 1], 0)];
    if (place < 0) continue;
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

/**
 * Cuts each edge where its class changes: at the fractions that `crossing` gives, which passes
 * through every class in between, or else in the middle.
 */
function cutEdges(classCount, classOf, crossing) {
  const pieces = Array.from({ length: classCount }, () => []);
  const classes = Uint8Array.from({ length: vertexCount }, (_, spot) => classOf(spot));
  for (let at = 0; at < edges.length; at += 2) {
    const isRising = classes[edges[at]] <= classes[edges[at + 1]];
    const low = edges[isRising ? at : at + 1];
    const high = edges[isRising ? at + 1 : at];
    const isGradual = crossing && classes[low] > 0;
    let from = 0;
    let current = classes[low];
    while (current < classes[high]) {
      const to = isGradual ? crossing(low, high, current) : 0.5;
      addPiece(pieces[current], low, high, from, to);
      from = to;
      current = isGradual ? current + 1 : classes[high];
    }
    addPiece(pieces[current], low, high, from, 1);
  }
  return pieces.map((piece) => Float32Array.from(piece));
}

function addPiece(pieces, a, b, from, to) {
  const x = positions[2 * a];
  const y = positions[2 * a + 1];
  const dx = positions[2 * b] - x;
  const dy = positions[2 * b + 1] - y;
  pieces.push(x + dx * from, y + dy * from, x + dx * to, y + dy * to);
}
