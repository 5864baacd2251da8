// The text around the map. Everything from the data is set as text, never as markup.

import { about, byId } from "./data.js";
import { counted, formatDistance, ordinal, roundStep } from "./format.js";

const PROMPT = byId("spot").textContent;
/** In pixels. */
const SHORTEST_SCALE = 56;
const REVEAL_MARGIN = 12;

/** What holds for all categories. Each gets a button, unless there is just one with no name. */
export function showFrame() {
  const hasPlaces = about.categories.some((it) => it.totals.places || it.name !== null);
  document.title = about.title ?? `Nearest ${hasPlaces ? "places" : "vertices"}`;
  // Tags have no spaces to break at.
  const parts = document.title.split(/(?<=[=,])/);
  byId("title").replaceChildren(...parts.flatMap((part) => [part, element("wbr")]));
  byId("credit").hidden = !about.credit;
  byId("categories").hidden = about.categories[0].name === null;
  for (const [value, { name }] of about.categories.entries()) {
    const input = element("input", { type: "radio", name: "category", value, checked: !value });
    const label = element("label", { title: name ?? "" });
    label.append(input, element("span", { textContent: name }));
    byId("categories").append(label);
  }
}

export function showHeading({ name, title, k, totals, notice }) {
  const { places, origins } = totals;
  const counts = [
    (places || name !== null) && counted(places, "place", "places"),
    origins && counted(origins, "origin", "origins"),
    counted(about.totals.vertices, "vertex", "vertices"),
  ];
  byId("source").textContent = title === name ? "" : title;
  byId("summary").textContent = counts.filter(Boolean).join(" · ");
  byId("kth").textContent = `${ordinal(k)} nearest`;
  byId("kth").parentElement.hidden = k < 2;
  byId("reduced").hidden = !notice;
  byId("notice").textContent = notice ? `${notice[0].toUpperCase()}${notice.slice(1)}.` : "";
}

export function showLegend({ title, entries }) {
  byId("legend-title").textContent = title;
  showSwatches(byId("legend-classes"), entries);
}

/** Fills a list with entries of [background, text]. */
export function showSwatches(list, entries) {
  const items = entries.map(([background, text]) => {
    const item = listItem({ swatch: "", name: text });
    item.firstChild.style.background = background;
    return item;
  });
  list.replaceChildren(...items);
}

export function showRow({ neighbors, k }, spot) {
  const row = spot?.row ?? [];
  byId("spot").textContent =
    spot === null ? PROMPT : `${about.inbound ? "To" : "From"} ${spot.name}`;
  byId("list").replaceChildren();
  for (const [at, { neighbor, distance }] of row.entries()) {
    const text = formatDistance(distance, about.unit);
    byId("list").append(listItem({ rank: at + 1, name: neighbors.name(neighbor), distance: text }));
  }
  const isShort = spot !== null && row.length < Math.max(k, 1);
  byId("note").textContent = isShort ? `Nothing ${row.length ? "else " : ""}is in reach.` : "";
  byId("stand-in").hidden = !spot?.isStandIn;
  byId("no-route").hidden = !spot?.pins.some((pin) => pin.course === null);
}

/** Scrolls the panel alone. `scrollIntoView` would also scroll a notebook around the page. */
export function revealRow() {
  const [panel, section] = [byId("panel"), byId("spot").parentElement];
  const [inner, outer] = [section, panel].map((it) => it.getBoundingClientRect());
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
export function listItem(parts) {
  const item = document.createElement("li");
  for (const [className, textContent] of Object.entries(parts)) {
    item.append(element("span", { className, textContent }));
  }
  return item;
}

function element(tag, properties) {
  return Object.assign(document.createElement(tag), properties);
}
