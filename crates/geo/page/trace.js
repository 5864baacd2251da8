// Turns the streets in view into strokes of one class each, with no more detail than pixels show.

import { lengthBefore, streetBlocks, streets } from "./streets.js";

/** With more streets than this in view, those shorter than a pixel are one pixel. */
const MOST_STROKED = 50_000;
/** A bend nearer than this many pixels to the last is skipped. */
const FINEST_BEND = 1;
/** Runs of streets between pauses. */
const RUNS_A_STEP = 64;

/**
 * Gives `strokes` (x0, y0, x1, y1, ... in pixels) for each class, and `specks`: for each pixel of
 * the view 1 more than the class of a street that lies within it, or null if there are none.
 */
export function* traceStreets(view, colouring) {
  const runs = streetBlocks.touching(view.box());
  const isCrowded = runs.reduce((sum, { first, end }) => sum + end - first, 0) > MOST_STROKED;
  const specks = isCrowded ? new Uint8Array(view.width * view.height) : null;
  const tracer = new Tracer(view, colouring, specks);
  for (const [at, { first, end }] of runs.entries()) {
    for (let street = first; street < end; street++) tracer.trace(street);
    if (at % RUNS_A_STEP === RUNS_A_STEP - 1) yield;
  }
  return { strokes: tracer.strokes, specks };
}

class Tracer {
  constructor(view, colouring, specks) {
    Object.assign(this, { view, colouring, specks, x: 0.5, y: 0.5 });
    this.strokes = colouring.colours.map(() => []);
  }

  trace(street) {
    const { view, specks } = this;
    const { points, firstPoint, ends, lengths } = streets;
    const start = ends[2 * street];
    this.x = view.left(points[2 * firstPoint[street]]);
    this.y = view.top(points[2 * firstPoint[street] + 1]);
    const reach = lengths[street] * view.scale;
    const { x, y } = this;
    if (x < -reach || y < -reach || x >= view.width + reach || y >= view.height + reach) return;
    if (!specks || reach > 1.5) this.#follow(street, start, ends[2 * street + 1]);
    else if (x >= 0 && y >= 0 && x < view.width && y < view.height) {
      specks[Math.floor(y) * view.width + Math.floor(x)] = this.colouring.classes[start] + 1;
    }
  }

  /** Walks along a street, and changes class at the shares of its length that the colouring gives. */
  #follow(street, start, end) {
    const { view, colouring } = this;
    const { points, firstPoint, lengths } = streets;
    const last = firstPoint[street + 1] - 1;
    let current = colouring.classes[start];
    let change = colouring.changeAfter(current, start, end);
    let walked = 0;
    for (let point = firstPoint[street] + 1; point <= last; point++) {
      const x = view.left(points[2 * point]);
      const y = view.top(points[2 * point + 1]);
      const length = lengthBefore(points, point);
      walked += length;
      while (change && change.share * lengths[street] <= walked) {
        const back = (walked - change.share * lengths[street]) / length || 0;
        const fromX = view.left(points[2 * point - 2]);
        const fromY = view.top(points[2 * point - 1]);
        this.#lineTo(current, x + (fromX - x) * back, y + (fromY - y) * back);
        current = change.next;
        change = colouring.changeAfter(current, start, end);
      }
      const isVisible = Math.abs(x - this.x) + Math.abs(y - this.y) >= FINEST_BEND;
      if (isVisible || point === last) this.#lineTo(current, x, y);
    }
  }

  #lineTo(current, x, y) {
    const { width, height } = this.view;
    const isAside = Math.max(x, this.x) < 0 || Math.min(x, this.x) > width;
    const isBeyond = Math.max(y, this.y) < 0 || Math.min(y, this.y) > height;
    if (!isAside && !isBeyond) this.strokes[current].push(this.x, this.y, x, y);
    this.x = x;
    this.y = y;
  }
}
