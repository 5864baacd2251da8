// Tells places apart by colour.

import { streets } from "./streets.js";

export const HUES =
  "#5fb8ff #ffb14e #62d69b #f9739f #b794ff #f2e35f #4fdbe0 #ff7f61 #b5dc62 #e9a7e8".split(" ");

const huesOfCategories = new Map();

/** For each place of a category, the number of its hue. */
export function huesOf(category) {
  if (!huesOfCategories.has(category)) huesOfCategories.set(category, assignHues(category));
  return huesOfCategories.get(category);
}

export function hueOf(category, place) {
  return HUES[huesOf(category).get(place) ?? 0];
}

/** Gives each place a hue that, where possible, no place whose area touches its own has. */
function assignHues({ neighbors, vertexShades }) {
  const touching = new Map(neighbors.markers.map((neighbor) => [neighbor, []]));
  const touches = (place) => touching.get(place) ?? touching.set(place, []).get(place);
  const { ends } = streets;
  for (let at = 0, last = -1; at < ends.length; at++) {
    const place = vertexShades.nearest[ends[at]];
    const other = vertexShades.nearest[ends[at ^ 1]];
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
