// Drawing on a canvas. The picture is drawn by a generator, so that it can pause between frames.

import { hueOf } from "./hues.js";
import { traceStreets } from "./trace.js";
import { streetSpacing } from "./view.js";

export const pageStyle = getComputedStyle(document.documentElement);
export const GROUND = pageStyle.getPropertyValue("--ground");
export const INK = pageStyle.getPropertyValue("--text");
/** Strokes or dots between pauses. Long paths are slow to fill, too. */
const BATCH = 250;
/** With more dots than this in view, one in each square of CROWD_GAP pixels is drawn. */
const MOST_DOTS = 3000;
const CROWD_GAP = 8;
/** Names are drawn while each marker has this many pixels, lest they bury the streets. */
const PIXELS_A_LABEL = 18_000;
const LONGEST_LABEL = 28;
/** The opacity of a catchment's nearest band, of its farthest, and of its border. */
const [NEAR_BAND, FAR_BAND, BORDER] = [0.34, 0.09, 0.45];
/** Points of catchments between pauses. */
const POINTS_A_STEP = 2000;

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

/** A `look` has a `category`, a `colouring` of it, and whether it `showsCatchments`. */
export function* paintPicture(context, view, { category, colouring, showsCatchments }) {
  const { neighbors, originDots, originShades } = category;
  context.fillStyle = GROUND;
  context.fillRect(0, 0, view.width, view.height);
  if (showsCatchments) yield* paintCatchments(context, view, category);
  const { strokes, specks } = yield* traceStreets(view, colouring);
  if (specks) yield* paintSpecks(context, view, specks, colouring.colours);
  const gap = streetSpacing * view.scale;
  const width = Math.min(0.55 * Math.sqrt(gap), 5);
  // Lines of one device pixel are drawn many times faster than wider ones.
  const isThin = width < 1.3 || specks !== null;
  context.lineWidth = isThin ? 1 / context.getTransform().a : width;
  context.lineCap = isThin ? "butt" : "round";
  const classes = [...colouring.colours.keys()];
  for (const at of [0, ...classes.slice(1).reverse()]) {
    context.strokeStyle = colouring.colours[at];
    yield* paintStrokes(context, strokes[at]);
  }
  const originColour = (at) => colouring.colours[colouring.classOf(originShades, at)];
  yield* paintDots(context, yield* visibleDots(view, originDots), originColour, square);
  const markers = yield* visibleDots(view, neighbors.dots);
  const colourOf = showsCatchments ? (it) => hueOf(category, it) : colouring.markerColour;
  yield* paintDots(context, markers, (at) => colourOf(neighbors.markers[at]), circle);
  if (markers.count * PIXELS_A_LABEL <= view.width * view.height)
    paintLabels(context, view, neighbors, markers.shown);
}

/** Bands fade with distance. Band `count`, beyond the last limit, is all there is without limits. */
export function bandOpacity(band, count) {
  return count ? NEAR_BAND * (FAR_BAND / NEAR_BAND) ** (band / count) : (NEAR_BAND + FAR_BAND) / 2;
}

function* paintCatchments(context, view, category) {
  context.lineWidth = 1 / context.getTransform().a;
  let painted = 0;
  for (const { neighbor, band, rings } of category.catchments.touching(view.box())) {
    context.beginPath();
    for (const ring of rings) traceRing(context, view, ring);
    context.fillStyle = context.strokeStyle = hueOf(category, neighbor);
    context.globalAlpha = bandOpacity(band, category.limits.length);
    context.fill("evenodd");
    context.globalAlpha = BORDER;
    context.stroke();
    painted += rings.reduce((sum, ring) => sum + ring.length / 2, 0);
    if (painted < POINTS_A_STEP) continue;
    painted = 0;
    yield;
  }
  context.globalAlpha = 1;
}

/** Skips the points that are within a pixel of the last. */
function traceRing(context, view, ring) {
  let [lastLeft, lastTop] = [view.left(ring[0]), view.top(ring[1])];
  context.moveTo(lastLeft, lastTop);
  for (let at = 2; at < ring.length; at += 2) {
    const left = view.left(ring[at]);
    const top = view.top(ring[at + 1]);
    if (Math.abs(left - lastLeft) + Math.abs(top - lastTop) < 1) continue;
    context.lineTo(left, top);
    [lastLeft, lastTop] = [left, top];
  }
  context.closePath();
}

function* paintSpecks(context, { width, height }, specks, colours) {
  const channels = (colour) => [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16));
  const bytes = Uint8Array.from(colours.flatMap((colour) => [...channels(colour), 255]));
  const palette = Uint32Array.of(0, ...new Uint32Array(bytes.buffer));
  const image = new ImageData(width, height);
  const pixels = new Uint32Array(image.data.buffer);
  for (let at = 0; at < specks.length; at++) pixels[at] = palette[specks[at]];
  yield;
  const layer = new OffscreenCanvas(width, height);
  layer.getContext("2d", { willReadFrequently: true }).putImageData(image, 0, 0);
  context.drawImage(layer, 0, 0);
  yield;
}

function* paintStrokes(context, strokes) {
  for (let first = 0; first < strokes.length; first += 4 * BATCH) {
    context.beginPath();
    for (let at = first; at < Math.min(first + 4 * BATCH, strokes.length); at += 4) {
      context.moveTo(strokes[at], strokes[at + 1]);
      context.lineTo(strokes[at + 2], strokes[at + 3]);
    }
    context.stroke();
    yield;
  }
}

/** The dots in view, or in a crowd those that would not hide each other. */
function* visibleDots(view, { positions, blocks }) {
  const [all, apart] = [[], []];
  const columns = Math.floor(view.width / CROWD_GAP) + 1;
  const isTaken = new Uint8Array(columns * (Math.floor(view.height / CROWD_GAP) + 1));
  for (const [at, { first, end }] of blocks.touching(view.box()).entries()) {
    for (let index = first; index < end; index++) {
      const left = view.left(positions[2 * index]);
      const top = view.top(positions[2 * index + 1]);
      if (left < 0 || left > view.width || top < 0 || top > view.height) continue;
      const cell = Math.floor(top / CROWD_GAP) * columns + Math.floor(left / CROWD_GAP);
      if (all.length <= MOST_DOTS) all.push({ index, pixel: [left, top] });
      if (!isTaken[cell]) apart.push({ index, pixel: [left, top] });
      isTaken[cell] = 1;
    }
    if (at % BATCH === BATCH - 1) yield;
  }
  return { shown: all.length > MOST_DOTS ? apart : all, count: all.length };
}

/** The more dots there are, the smaller they get. */
function* paintDots(context, { shown, count }, colourOf, shape) {
  const radius = Math.min(Math.max(26 / count ** 0.37, 1.5), 6.5);
  context.strokeStyle = GROUND;
  context.lineWidth = radius * 0.8;
  for (const [at, { index, pixel }] of shown.entries()) {
    context.fillStyle = colourOf(index);
    shape(context, pixel, radius);
    if (at % BATCH === BATCH - 1) yield;
  }
}

export function circle(context, [left, top], radius) {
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
function paintLabels(context, view, neighbors, markers) {
  Object.assign(context, { font: `600 12px ${pageStyle.fontFamily}`, textBaseline: "middle" });
  const taken = markers.map(({ pixel: [left, top] }) => ({ left: left - 6, top, width: 12 }));
  const isFree = (box) => view.shows([box.left, box.top]) && box.left + box.width < view.width;
  const overlap = (a, b) =>
    Math.abs(a.top - b.top) < 18 && a.left < b.left + b.width && b.left < a.left + a.width;
  for (const { index, pixel } of markers) {
    const letters = [...neighbors.name(neighbors.markers[index])];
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
