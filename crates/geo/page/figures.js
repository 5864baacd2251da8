// The panel's account of who is served: the summary, and the key to the catchments' bands.

import { about, byId } from "./data.js";
import { counted, formatCount, formatDistance, formatShare } from "./format.js";
import { HUES } from "./hues.js";
import { bandOpacity } from "./paint.js";
import { listItem, showSwatches } from "./panel.js";

const inUnit = (distance) => formatDistance(distance, about.unit);

export function showFigures({ figures, totals, k }) {
  byId("figures").hidden = figures === null;
  if (figures === null) return;
  const { population, unreached, within, isWeighted } = figures;
  const rows = totals.origins ? ["origin", "origins"] : ["vertex", "vertices"];
  const everyone = counted(population, ...(isWeighted ? ["person", "people"] : rows));
  byId("figures-title").textContent = `Summary of ${everyone}`;
  const shares = within.map(([limit, share]) => {
    const item = listItem({ name: `Within ${inUnit(limit)}`, figure: formatShare(share ?? 0) });
    item.style.setProperty("--share", formatShare(share ?? 0));
    return item;
  });
  byId("shares").replaceChildren(...shares);
  const nearest = `${about.inbound ? "from" : "to"} the nearest`;
  const distances = [
    [`Mean ${nearest}`, figures.mean],
    ["Median", figures.median],
    ["90th percentile", figures.p90],
    [`Mean ${nearest} ${k}`, k > 1 ? figures.meanOfK : null],
  ];
  const known = distances.filter(([, distance]) => distance !== null);
  byId("averages").replaceChildren(
    ...known.map(([name, distance]) => listItem({ name, figure: inUnit(distance) })),
    listItem({ name: "None in reach", figure: formatCount(unreached) }),
  );
}

export function showBands({ catchments: { bands }, limits }, areShown) {
  byId("catchments").hidden = !bands.length;
  const entry = (band) => {
    const opacity = formatShare(bandOpacity(band, limits.length));
    const text = band < limits.length ? `to ${inUnit(limits[band])}` : "beyond";
    return [`color-mix(in srgb, ${HUES[0]} ${opacity}, var(--ground))`, text];
  };
  showSwatches(byId("bands"), areShown && limits.length ? bands.map(entry) : []);
}
