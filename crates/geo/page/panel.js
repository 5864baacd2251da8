// The text around the map. Everything from the data is set as text, never as markup.

import { about, byId } from "./data.js";
import { counted, formatDistance, ordinal, roundStep } from "./format.js";
import { neighborName } from "./neighbors.js";

const PROMPT = byId("spot").textContent;
/** In pixels. */
const SHORTEST_SCALE = 56;
const REVEAL_MARGIN = 12;

export function showHeading() {
  const { places, origins, vertices } = about.totals;
  document.title = about.title ?? `Nearest ${places ? "places" : "vertices"}`;
  byId("title").textContent = document.title;
  const counts = [
    places && counted(places, "place", "places"),
    origins && counted(origins, "origin", "origins"),
    counted(vertices, "vertex", "vertices"),
  ];
  byId("summary").textContent = counts.filter(Boolean).join(" · ");
  byId("kth").textContent = `${ordinal(about.k)} nearest`;
  byId("kth").parentElement.hidden = about.k < 2;
  byId("credit").hidden = !about.credit;
  byId("reduced").hidden = !about.notice;
  if (about.notice) {
    byId("notice").textContent = `${about.notice[0].toUpperCase()}${about.notice.slice(1)}.`;
  }
}

export function showLegend({ title, entries }) {
  byId("legend-title").textContent = title;
  const items = entries.map(([background, text]) => {
    const item = listItem({ swatch: "", name: text });
    item.firstChild.style.background = background;
    return item;
  });
  byId("legend-classes").replaceChildren(...items);
}

export function showRow(spot) {
  const row = spot?.row ?? [];
  byId("spot").textContent =
    spot === null ? PROMPT : `${about.inbound ? "To" : "From"} ${spot.name}`;
  byId("list").replaceChildren();
  for (const [at, { neighbor, distance }] of row.entries()) {
    const text = formatDistance(distance, about.unit);
    byId("list").append(listItem({ rank: at + 1, name: neighborName(neighbor), distance: text }));
  }
  const isShort = spot !== null && row.length < Math.max(about.k, 1);
  byId("note").textContent = isShort ? `Nothing ${row.length ? "else " : ""}is in reach.` : "";
  byId("stand-in").hidden = !spot?.isStandIn;
  if (spot !== null) reveal(byId("spot").parentElement);
}

/** Scrolls the panel alone. `scrollIntoView` would also scroll a notebook around the page. */
function reveal(section) {
  const panel = byId("panel");
  const [inner, outer] = [section, panel].map((element) => element.getBoundingClientRect());
  const [above, below] = [inner.top - outer.top, inner.bottom - outer.bottom + REVEAL_MARGIN];
  panel.scrollTop += Math.min(above, Math.max(below, 0));
}

export function showScale(view) {
  const metres = roundStep(SHORTEST_SCALE * view.metresPerPixel());
  byId("scale").style.width = `${metres / view.metresPerPixel()}px`;
  byId("scale").textContent = formatDistance(metres, "metres");
}

export function showTooltip(text, pixel) {
  const tooltip = byId("tooltip");
  tooltip.hidden = text === null;
  if (text === null) return;
  const { left, top } = byId("map").getBoundingClientRect();
  tooltip.textContent = text;
  Object.assign(tooltip.style, { left: `${left + pixel[0]}px`, top: `${top + pixel[1]}px` });
}

/** An item with one span for each class name and text. */
function listItem(parts) {
  const item = document.createElement("li");
  for (const [className, textContent] of Object.entries(parts)) {
    item.append(Object.assign(document.createElement("span"), { className, textContent }));
  }
  return item;
}
