// What src/map/html/page.rs says about the map.

export const byId = (id) => document.getElementById(id);

export const about = JSON.parse(byId("about").textContent);

export function pairAt(pairs, index) {
  return [pairs[2 * index], pairs[2 * index + 1]];
}
