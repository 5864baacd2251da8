// The routes that a click draws. They are read back from the canvas, and weighed here.

import assert from "node:assert/strict";
import { test } from "node:test";
import { draw, run, settled, TOWN } from "./browser.js";
import { click, listed, open } from "./reader.js";
import { GRID, gridTown } from "./towns.js";

/** Runs in the page: keeps the lines of the selection's first stroke, which are the routes. */
function recordRoutes() {
  let lines = null;
  const hooks = {
    clearRect() {
      lines = [];
    },
    moveTo: (...pixel) => lines?.push([pixel]),
    lineTo: (...pixel) => lines?.at(-1).push(pixel),
    stroke() {
      if (lines) window.drawnRoutes = lines;
      lines = null;
    },
  };
  for (const [name, hook] of Object.entries(hooks)) {
    const original = CanvasRenderingContext2D.prototype[name];
    CanvasRenderingContext2D.prototype[name] = function (...values) {
      if (this.canvas.id === "selection") hook(...values);
      return original.apply(this, values);
    };
  }
}

/** The towns here are squares, which the page fits between margins of 28 pixels. */
const SIDE = 600;
const SCALE = (800 - 2 * 28) / SIDE;
const toPixel = ([x, y]) => [800 + (x - SIDE / 2) * SCALE, 400 - (y - SIDE / 2) * SCALE];
const toTown = ([left, top]) => [SIDE / 2 + (left - 500) / SCALE, SIDE / 2 - (top - 400) / SCALE];
/** In metres. */
const NEAR = 0.002;
const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
const pieces = (line) => line.slice(1).map((point, at) => [line[at], point]);
const lengthOf = (line) => pieces(line).reduce((sum, [a, b]) => sum + apart(a, b), 0);
const isOn = (point, [a, b]) => apart(a, point) + apart(point, b) < apart(a, b) + NEAR;
const csv = (header, rows) => [header, ...rows.map((row) => row.join(","))].join("\n");

/**
 * Seven by seven junctions, with one-way streets, other weights each way, zeros, ties, and bent
 * streets beside the straight ones. Places and homes crowd a few streets.
 */
function tangledTown(seed) {
  let state = seed;
  const below = (count) => {
    state = (state * 48271) % 2147483647;
    return state % count;
  };
  const nodes = Array.from({ length: 49 }, (_, id) => [100 * (id % 7), 100 * Math.floor(id / 7)]);
  const arcs = [];
  const addStreet = (from, to, bends) => {
    const [line, ways] = [[nodes[from], ...bends, nodes[to]], below(5)];
    const weight = () => [0, 20, 20, 40, 40, 75.5][below(6)];
    if (ways !== 0) arcs.push({ from, to, line, weight: weight() });
    if (ways !== 1) arcs.push({ from: to, to: from, line: line.toReversed(), weight: weight() });
  };
  for (const [id, [x, y]] of nodes.entries()) {
    if (x < SIDE) addStreet(id, id + 1, []);
    if (y < SIDE) addStreet(id, id + 7, []);
    if (x < SIDE && y < SIDE && below(3) === 0) addStreet(id, id + 1, [[x + 50, y + 30]]);
  }
  const crowded = Array.from({ length: 7 }, () => arcs[below(arcs.length)]);
  const point = () => {
    const [a, b] = pieces(crowded[below(crowded.length)].line)[below(2)] ?? [nodes[24], nodes[25]];
    const share = below(5) / 4;
    return [a[0] + (b[0] - a[0]) * share + below(2), a[1] + (b[1] - a[1]) * share + below(2)];
  };
  const inside = (it) => it.map((metres) => Math.min(metres, SIDE));
  const points = (count) => Array.from({ length: count }, () => inside(point()));
  const [shops, homes] = [points(9), points(12)];
  const wkt = (line) => `"LINESTRING (${line.map((it) => it.join(" "))})"`;
  const table = (prefix, all) =>
    csv(
      "id,easting,northing",
      all.map((position, at) => [`${prefix}${at}`, ...position]),
    );
  const edges = arcs.map(({ from, to, weight, line }) => [from, to, weight, wkt(line)]);
  const files = {
    "edges.csv": csv("source,target,weight,geometry", edges),
    "nodes.csv": table("", nodes),
    "shops.csv": table("shop", shops),
    "homes.csv": table("home", homes),
  };
  const named = (prefix, all) => all.map((position, at) => [`${prefix}${at}`, position]);
  const positions = new Map([
    ...named("", nodes),
    ...named("shop", shops),
    ...named("home", homes),
  ]);
  return { files, arcs, positions, clicks: [...homes, ...nodes.filter((_, at) => at % 5 === 0)] };
}

/** What it costs to travel a line. Infinite if it leaves the streets or runs against one. */
function costOf(line, arcs) {
  const costOfPiece = ([from, to]) => {
    const carries = (piece) =>
      isOn(from, piece) && isOn(to, piece) && apart(piece[0], from) < apart(piece[0], to);
    const arc = arcs.find((it) => pieces(it.line).some(carries));
    return arc ? (arc.weight * apart(from, to)) / lengthOf(arc.line) : Infinity;
  };
  const moves = pieces(line).filter(([from, to]) => apart(from, to) > NEAR);
  return moves.reduce((sum, piece) => sum + costOfPiece(piece), 0);
}

/** Clicks, and gives the name of the spot and its routes, in the town's metres. */
async function routesAt(page, position) {
  await page.mouse.click(...toPixel(position));
  await settled(page);
  const [heading] = await listed(page);
  const lines = await page.evaluate(() => window.drawnRoutes);
  return [heading.replace(/^\w+ (vertex )?/, ""), lines.map((line) => line.map(toTown))];
}

/** On foot, between a point and its street. */
const SECONDS_A_METRE = 3.6 / 5;
const TANGLED = "edges.csv --nodes nodes.csv -k 5".split(" ");

for (const [seed, direction, terminals] of [
  [1, "outbound", ["--terminals", "shops.csv"]],
  [2, "inbound", ["--terminals", "shops.csv"]],
  [3, "outbound", []],
  [4, "inbound", []],
]) {
  const what = terminals.length ? "places" : "vertices";
  test(`${direction} routes to ${what} cost what the rows say`, async (t) => {
    const { files, arcs, positions, clicks } = tangledTown(seed);
    const args = [...TANGLED, ...terminals, "--direction", direction, "--unit", "seconds"];
    const fromHomes = [...args, "--from", "homes.csv"];
    const output = run(args, files).output + run(fromHomes, files).output;
    const rows = output.split("\n").map((line) => line.split(","));
    const page = await open(t, draw(fromHomes, files), { script: recordRoutes });
    let weighed = 0;
    for (const position of clicks) {
      const [spot, lines] = await routesAt(page, position);
      assert.equal(await page.isVisible("#no-route"), false, spot);
      // A home at a shop's very point needs no street.
      const isThere = ([, , neighbor]) => apart(positions.get(spot), positions.get(neighbor)) === 0;
      const all = rows.filter(([name]) => name === spot);
      const row = lines.length < all.length ? all.filter((it) => !isThere(it)) : all;
      assert.equal(lines.length, row.length, spot);
      for (const [rank, [, , neighbor, distance]] of row.entries()) {
        const line = lines[rank];
        const walks = [
          apart(positions.get(spot), line[0]),
          apart(positions.get(neighbor), line.at(-1)),
        ];
        const travelled = costOf(direction === "inbound" ? line.toReversed() : line, arcs);
        const cost = travelled + (walks[0] + walks[1]) * SECONDS_A_METRE;
        assert.ok(Math.abs(cost - distance) < 0.01, `${spot} to ${neighbor}: ${cost}, ${distance}`);
        weighed++;
      }
    }
    assert.ok(weighed > 60, `${weighed} routes`);
  });
}

/** A one-way ring around the square. */
const RING = {
  "nodes.csv": "id,easting,northing\n1,0,0\n2,600,0\n3,600,600\n4,0,600\n",
  "edges.csv": "source,target,weight\n1,2,600\n2,3,600\n3,4,600\n4,1,600\n",
};
const ON_RING = "edges.csv --nodes nodes.csv -k 2 --terminals".split(" ");
/** The corners of a line, to the metre. */
const corners = (line) => [...new Set(line.map((point) => point.map(Math.round).join(" ")))];

test("on one street a route goes straight ahead, but round the block to what is behind", async (t) => {
  const files = {
    ...RING,
    "shops.csv": "id,easting,northing\nahead,500,20\nbehind,100,20\n",
    "homes.csv": "id,easting,northing\nhome,300,40\n",
  };
  const address = draw([...ON_RING, "shops.csv", "--from", "homes.csv"], files);
  const [, lines] = await routesAt(await open(t, address, { script: recordRoutes }), [300, 40]);
  assert.deepEqual(lines.map(corners), [
    ["300 0", "500 0"],
    ["300 0", "600 0", "600 600", "0 600", "0 0", "100 0"],
  ]);
});

test("a route ends at the entrance that is nearest with its offset", async (t) => {
  const files = { ...RING, "gates.csv": "id,vertex,offset\npark,2,900\npark,3,10\n" };
  const page = await open(t, draw([...ON_RING, "gates.csv"], files), { script: recordRoutes });
  const [, lines] = await routesAt(page, [10, 0]);
  assert.deepEqual(lines.map(corners), [["0 0", "600 0", "600 600"]]);
});

test("a route ends where the street enters an area, and none leads from inside it", async (t) => {
  const files = {
    ...RING,
    "parks.csv": 'id,geometry\npark,"POLYGON ((400 -50, 500 -50, 500 200, 400 200, 400 -50))"\n',
    "homes.csv": "id,easting,northing\nhut,450,150\n",
  };
  const address = draw([...ON_RING, "parks.csv", "--from", "homes.csv", "--unit", "metres"], files);
  const page = await open(t, address, { script: recordRoutes });
  assert.deepEqual((await routesAt(page, [10, 0]))[1].map(corners), [["0 0", "400 0"]]);
  assert.deepEqual(await routesAt(page, [450, 150]), ["hut", []]);
  assert.equal(await page.isVisible("#no-route"), false);
});

/** Clicks here and there. Gives the number of routes of each click, and whether any lacks one. */
async function countRoutes(page) {
  const counts = new Set();
  for (let at = 1; at <= 8; at++) {
    await click(page, 0.17 + at * 0.075, 0.05 + ((at * 0.37) % 0.9));
    await settled(page);
    counts.add(await page.evaluate(() => window.drawnRoutes.length));
  }
  return [[...counts], await page.isVisible("#no-route")];
}

test("every place in the town's lists has a route", async (t) => {
  const page = await open(t, draw([...TOWN, "-k", "4"]), { script: recordRoutes });
  assert.deepEqual(await countRoutes(page), [[4], false]);
});

test("fewer rows keep their routes, and coarser streets say that they have none", async (t) => {
  const reduced = (bytes) => {
    const address = draw([...GRID, "--terminals", "shops.csv"], gridTown(), {
      KNEAR_PAGE_BYTES: bytes,
    });
    return open(t, address, { script: recordRoutes });
  };
  const withFewerRows = await reduced("300000");
  assert.match(await withFewerRows.textContent("#notice"), /detail: [\d,]+ of 6,541 vertices can/);
  assert.deepEqual(await countRoutes(withFewerRows), [[6], false]);
  const coarser = await reduced("110000");
  assert.match(await coarser.textContent("#notice"), /a click draws no routes/);
  assert.deepEqual(await countRoutes(coarser), [[0], true]);
});
