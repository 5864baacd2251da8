// Drawing on a canvas. The picture is drawn by a generator, so that it can pause between frames.

import { markerNeighbors, markerPositions, neighborName, neighborPosition } from "./data.js";
import { pairAt, positions, rowOf, spotCount, vertexCount } from "./data.js";
import { streetSpacing } from "./view.js";

const pageStyle = getComputedStyle(document.documentElement);
const GROUND = pageStyle.getPropertyValue("--ground");
const INK = pageStyle.getPropertyValue("--text");
/** Strokes or dots between pauses. Long paths are slow to fill, too. */
const BATCH = 250;
const MOST_LABELS = 40;
const LONGEST_LABEL = 28;
const MOST_PINS = 30;

/** Sizes and clears `canvas` for `view`, and gives a context that draws in CSS pixels. */
export function prepareCanvas(canvas, view) {
  const density = Math.min(devicePixelRatio, 2);
  const [width, height] = [view.width, view.height].map((size) => Math.ceil(size * density) || 1);
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const context = canvas.getContext("2d", { willReadFrequently: true });
  context.setTransform(density, 0, 0, density, 0, 0);
  context.clearRect(0, 0, view.width, view.height);
  return context;
}

export function* paintPicture(context, view, colouring) {
  context.fillStyle = GROUND;
  context.fillRect(0, 0, view.width, view.height);
  const gap = streetSpacing * view.scale;
  const width = Math.min(0.55 * Math.sqrt(gap), 5);
  // Lines of one device pixel are drawn many times faster than wider ones.
  context.lineWidth = width < 1.3 ? 1 / context.getTransform().a : width;
  context.lineCap = width < 1.3 ? "butt" : "round";
  const classes = [...colouring.colours.keys()];
  for (const at of [0, ...classes.slice(1).reverse()]) {
    context.strokeStyle = colouring.colours[at];
    yield* paintStreets(context, view, colouring.pieces[at]);
  }
  const originColour = (at) => colouring.colours[colouring.classOf(vertexCount + at)];
  const origins = positions.subarray(2 * vertexCount, 2 * spotCount);
  yield* paintDots(context, visibleDots(view, origins), originColour, square);
  const markers = visibleDots(view, markerPositions);
  yield* paintDots(context, markers, (at) => colouring.markerColour(markerNeighbors[at]), circle);
  if (markers.length <= MOST_LABELS) paintLabels(context, view, markers);
}

function* paintStreets(context, view, pieces) {
  let count = 0;
  context.beginPath();
  for (let at = 0; at < pieces.length; at += 4) {
    const x0 = view.left(pieces[at]);
    const x1 = view.left(pieces[at + 2]);
    if (Math.max(x0, x1) < 0 || Math.min(x0, x1) > view.width) continue;
    const y0 = view.top(pieces[at + 1]);
    const y1 = view.top(pieces[at + 3]);
    if (Math.max(y0, y1) < 0 || Math.min(y0, y1) > view.height) continue;
    context.moveTo(x0, y0);
    context.lineTo(x1, y1);
    if (++count % BATCH === 0) {
      context.stroke();
      yield;
      context.beginPath();
    }
  }
  context.stroke();
  yield;
}

function visibleDots(view, pairs) {
  const dots = [];
  for (let index = 0; index < pairs.length / 2; index++) {
    const pixel = view.toScreen(pairAt(pairs, index));
    if (view.shows(pixel)) dots.push({ index, pixel });
  }
  return dots;
}

/** The more dots there are, the smaller they get. */
function* paintDots(context, dots, colourOf, shape) {
  const radius = Math.min(Math.max(26 / dots.length ** 0.37, 1.5), 6.5);
  context.strokeStyle = GROUND;
  context.lineWidth = radius * 0.8;
  for (const [at, { index, pixel }] of dots.entries()) {
    context.fillStyle = colourOf(index);
    shape(context, pixel, radius);
    if (at % BATCH === BATCH - 1) yield;
  }
}

function circle(context, [left, top], radius) {
  context.beginPath();
  context.arc(left, top, radius, 0, 2 * Math.PI);
  context.stroke();
  context.fill();
}

function square(context, [left, top], radius) {
  const box = [left - 0.7 * radius, top - 0.7 * radius, 1.4 * radius, 1.4 * radius];
  context.strokeRect(...box);
  context.fillRect(...box);
}

/** Names the markers, to the right or else the left, where no other name is in the way. */
function paintLabels(context, view, markers) {
  Object.assign(context, { font: `600 12px ${pageStyle.fontFamily}`, textBaseline: "middle" });
  const taken = markers.map(({ pixel: [left, top] }) => ({ left: left - 6, top, width: 12 }));
  const isFree = (box) => view.shows([box.left, box.top]) && box.left + box.width < view.width;
  const overlap = (a, b) =>
    Math.abs(a.top - b.top) < 18 && a.left < b.left + b.width && b.left < a.left + a.width;
  for (const { index, pixel } of markers) {
    const letters = [...neighborName(markerNeighbors[index])];
    const text = letters.slice(0, LONGEST_LABEL).join("") + (letters[LONGEST_LABEL] ? "…" : "");
    const { width } = context.measureText(text);
    const box = [pixel[0] + 17, pixel[0] - 17 - width]
      .map((left) => ({ left, top: pixel[1], width }))
      .find((side) => isFree(side) && !taken.some((other) => overlap(side, other)));
    if (!box) continue;
    taken.push(box);
    context.fillStyle = GROUND;
    context.beginPath();
    context.roundRect(box.left - 5, box.top - 10, width + 10, 20, 6);
    context.fill();
    context.fillStyle = INK;
    context.fillText(text, box.left, box.top + 0.5);
  }
}

/** Rings the selected spot, and numbers its places as the list does. */
export function paintSelection(context, view, spot) {
  const start = view.toScreen(pairAt(positions, spot));
  const row = rowOf(spot).slice(0, MOST_PINS);
  const pins = row.map(({ neighbor }) => view.toScreen(neighborPosition(neighbor)));
  Object.assign(context, { strokeStyle: INK, lineWidth: 1.5 });
  context.setLineDash([3, 5]);
  context.beginPath();
  for (const pin of pins) {
    context.moveTo(...start);
    context.lineTo(...pin);
  }
  context.stroke();
  context.setLineDash([]);
  Object.assign(context, { font: `700 12px ${pageStyle.fontFamily}`, textBaseline: "middle" });
  for (const [rank, pin] of [...pins.entries()].reverse()) {
    Object.assign(context, { fillStyle: INK, strokeStyle: GROUND, lineWidth: 4 });
    circle(context, pin, 11);
    Object.assign(context, { fillStyle: GROUND, textAlign: "center" });
    context.fillText(rank + 1, pin[0], pin[1] + 1);
  }
  Object.assign(context, { fillStyle: "#2fa8ff", strokeStyle: INK, lineWidth: 6 });
  circle(context, start, 6);
}
