// The selected spot: its routes, and its places, numbered as the list does.

import { circle, GROUND, INK, pageStyle } from "./paint.js";
import { findCourses } from "./routes.js";

const MOST_PINS = 30;
const ACCENT = pageStyle.getPropertyValue("--accent");
/** In pixels. */
const [ROUTE_WIDTH, CASING] = [3.5, 4];
const [DOTS, DASHES] = [
  [0.1, 6],
  [3, 5],
];

/** The spot with `pins`: for each of its first places, a `position` and the `course` there. */
export function withPins(category, spot) {
  const entries = spot.row.slice(0, MOST_PINS);
  const pin = (course, rank) => ({
    course,
    position: category.neighbors.position(entries[rank].neighbor),
  });
  return { ...spot, pins: findCourses(category, spot, entries).map(pin) };
}

export function paintSelection(context, view, { position: start, pins }) {
  const stroke = (lines, style, dashes = []) => {
    Object.assign(context, { lineCap: "round", lineJoin: "round", ...style }).setLineDash(dashes);
    context.beginPath();
    for (const [first, ...rest] of lines.filter((line) => line.length)) {
      context.moveTo(...view.toScreen(first));
      for (const point of rest) context.lineTo(...view.toScreen(point));
    }
    context.stroke();
  };
  const routed = pins.filter(({ course }) => course !== null);
  const courses = routed.map(({ course }) => course);
  const straight = pins.filter(({ course }) => course === null).map((it) => [start, it.position]);
  const walks = routed.flatMap(({ course, position }) => [
    [start, course[0] ?? position],
    [course.at(-1) ?? position, position],
  ]);
  stroke(courses, { strokeStyle: GROUND, lineWidth: ROUTE_WIDTH + CASING });
  stroke(straight, { strokeStyle: INK, lineWidth: 1.5, lineCap: "butt" }, DASHES);
  stroke(walks, { strokeStyle: INK, lineWidth: ROUTE_WIDTH }, DOTS);
  stroke(courses, { strokeStyle: INK, lineWidth: ROUTE_WIDTH });
  stroke([pins[0]?.course ?? []], { strokeStyle: ACCENT, lineWidth: ROUTE_WIDTH + 0.5 });

  Object.assign(context, { font: `700 12px ${pageStyle.fontFamily}`, textBaseline: "middle" });
  for (const [rank, { position }] of [...pins.entries()].reverse()) {
    const [left, top] = view.toScreen(position);
    Object.assign(context, { fillStyle: rank ? INK : ACCENT, strokeStyle: GROUND, lineWidth: 4 });
    circle(context, [left, top], 11);
    Object.assign(context, { fillStyle: GROUND, textAlign: "center" });
    context.fillText(rank + 1, left, top + 1);
  }
  Object.assign(context, { fillStyle: ACCENT, strokeStyle: INK, lineWidth: 6 });
  circle(context, view.toScreen(start), 6);
}
