// What part of the map is on screen.

import { boxAround } from "./blocks.js";
import { about } from "./data.js";
import { vertices } from "./spots.js";
import { streets } from "./streets.js";

const MARGIN = 28;
/** In pixels per metre. */
const CLOSEST = 40;

const extent = measureExtent();

/** The usual gap between streets, in metres. */
export const streetSpacing = builtUpArea() / streets.lengths.reduce((sum, it) => sum + it, 0);

function measureExtent() {
  const boxes = [boxAround(vertices.positions), boxAround(streets.points)];
  const [west, south] = ["west", "south"].map((side) => Math.min(...boxes.map((it) => it[side])));
  const [east, north] = ["east", "north"].map((side) => Math.max(...boxes.map((it) => it[side])));
  const [width, height] = [east - west, north - south];
  const centre = [west + width / 2, south + height / 2];
  return { centre, width, height, size: Math.max(width, height) || 1 };
}

/** The area of the cells of a coarse grid that hold a vertex, which leaves out sea and hills. */
function builtUpArea() {
  const { count, positions } = vertices;
  const side = extent.size / Math.ceil(Math.sqrt(count) / 2);
  const cell = (at) => Math.floor(positions[at] / side);
  const cells = new Set();
  for (let at = 0; at < 2 * count; at += 2) cells.add(cell(at) * 65536 + cell(at + 1));
  return cells.size * side ** 2;
}

/** A view never changes; moving gives a new one. */
export class View {
  constructor(width, height, [x, y], scale) {
    Object.assign(this, { width, height, x, y, scale });
  }

  static ofEverything(width, height) {
    const fit = (pixels, metres) =>
      Math.max(pixels - 2 * MARGIN, 1) / Math.max(metres, extent.size / 100);
    const scale = Math.min(fit(width, extent.width), fit(height, extent.height));
    return new View(width, height, extent.centre, scale);
  }

  resized(width, height) {
    return new View(width, height, [this.x, this.y], this.scale);
  }

  panned(right, down) {
    const centre = [this.x - right / this.scale, this.y + down / this.scale];
    return new View(this.width, this.height, centre, this.scale);
  }

  /** Zooms so that what is at this pixel stays there. */
  zoomed(factor, [left, top] = [this.width / 2, this.height / 2]) {
    const whole = View.ofEverything(this.width, this.height).scale;
    const scale = Math.min(Math.max(this.scale * factor, whole / 4), Math.max(CLOSEST, whole * 50));
    const centred = new View(this.width, this.height, this.toMap([left, top]), scale);
    return centred.panned(left - this.width / 2, top - this.height / 2);
  }

  left(x) {
    return (x - this.x) * this.scale + this.width / 2;
  }

  top(y) {
    return (this.y - y) * this.scale + this.height / 2;
  }

  toScreen([x, y]) {
    return [this.left(x), this.top(y)];
  }

  toMap([left, top]) {
    const [right, down] = [left - this.width / 2, top - this.height / 2];
    return [this.x + right / this.scale, this.y - down / this.scale];
  }

  /** What it shows, in the map's metres. */
  box() {
    const [west, north] = this.toMap([0, 0]);
    const [east, south] = this.toMap([this.width, this.height]);
    return { west, south, east, north };
  }

  shows([left, top]) {
    return left >= 0 && left <= this.width && top >= 0 && top <= this.height;
  }

  /** On the ground, in the middle of the view. */
  metresPerPixel() {
    if (!about.mercator) return 1 / this.scale;
    const [radius, centre] = about.mercator;
    return Math.cosh(centre) / Math.cosh(centre + this.y / radius) / this.scale;
  }
}
