// The page of the real command, in a real browser. KNEAR names the binary.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { draw, run, settled, TOWN } from "./browser.js";
import { browser, click, legendColours, listed, open, pixel } from "./reader.js";
import { SCRIPT_NAME } from "./towns.js";

// A street of 1,000 m with a shop near each end, and 300 m north of it a lane with none.
const FILES = {
  "edges.csv": "source,target,weight\n1,2,400\n2,3,600\n4,5,1000\n",
  "nodes.csv": "id,easting,northing\n1,0,0\n2,400,0\n3,1000,0\n4,0,300\n5,1000,300\n",
  "shops.csv": `id,name,easting,northing\na,Café Ünï & Co,100,0\nb,${SCRIPT_NAME},950,0\n`,
  "homes.csv": "id,name,easting,northing\nh,<b>Home</b>,500,150\n",
};
const STREET = "edges.csv --undirected --nodes nodes.csv -k 2".split(" ");
const SHOPS = [...STREET, "--terminals", "shops.csv"];

test("a click lists the spot's places by name, and names stay text", async (t) => {
  const page = await open(t, draw(SHOPS, FILES));
  const west = ["From vertex 1", ["Café Ünï & Co", "100 m"], [SCRIPT_NAME, "950 m"]];
  assert.deepEqual(await click(page, 0.05, 0.7), west);
  const east = ["From vertex 3", [SCRIPT_NAME, "50 m"], ["Café Ünï & Co", "900 m"]];
  assert.deepEqual(await click(page, 0.95, 0.7), east);
  assert.deepEqual(await click(page, 0.05, 0.3), ["From vertex 4"]);
  assert.equal(await page.textContent("#note"), "Nothing is in reach.");

  await page.click("label:has([value=which])");
  assert.ok((await page.textContent("#legend")).includes(SCRIPT_NAME));
  assert.equal(await page.evaluate(() => window.ran), undefined);
  assert.equal(await page.locator("img").count(), 0);
  assert.equal(await page.isVisible("#credit"), false);
});

test("an origin has its own row", async (t) => {
  const files = { ...FILES, "edges.csv": "source,target,weight\n1,2,400\n2,3,600\n1,4,300\n" };
  const page = await open(t, draw([...SHOPS, "--from", "homes.csv"], files));
  const expected = ["From <b>Home</b>", ["Café Ünï & Co", "400 m"], [SCRIPT_NAME, "450 m"]];
  assert.deepEqual(await click(page, 0.5, 0.5), expected);
});

test("with no terminals the list holds vertices", async (t) => {
  const page = await open(t, draw([...STREET, "--direction", "inbound"], FILES));
  const expected = ["To vertex 3", ["vertex 3", "0 m"], ["vertex 2", "600 m"]];
  assert.deepEqual(await click(page, 0.95, 0.7), expected);
});

test("dragging and the wheel move the map", async (t) => {
  const page = await open(t, draw(SHOPS, FILES));
  await page.mouse.move(...(await pixel(page, 0.1, 0.7)));
  await page.mouse.down();
  await page.mouse.move(...(await pixel(page, 0.9, 0.7)), { steps: 4 });
  await page.mouse.up();
  assert.equal(await page.locator("#list li").count(), 0, "a drag is not a click");
  assert.equal((await click(page, 0.9, 0.7))[0], "From vertex 1");

  await page.click("#zoom-fit");
  await page.mouse.move(...(await pixel(page, 0.4, 0.68)));
  for (let turn = 0; turn < 3; turn++) await page.mouse.wheel(0, -300);
  await page.waitForFunction(() => document.getElementById("scale").textContent === "10 m");
  assert.equal((await click(page, 0.9, 0.68))[0], "From vertex 2");
});

test("on a phone a pinch zooms and a tap lists", async (t) => {
  const phone = { viewport: { width: 390, height: 800 }, hasTouch: true, isMobile: true };
  const page = await open(t, draw(SHOPS, FILES), phone);
  const [x, y] = await pixel(page, 0.42, 0.61);
  const session = await page.context().newCDPSession(page);
  const fingers = (gap) => [-gap, gap].map((side, id) => ({ id, x: x + side, y }));
  await session.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: fingers(20) });
  await session.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: fingers(140) });
  await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  assert.equal(await page.locator("#list li").count(), 0, "a pinch is not a tap");
  await page.touchscreen.tap(...(await pixel(page, 0.05, 0.61)));
  assert.equal((await listed(page))[0], "From vertex 2");
});

test("each colouring of the town paints its legend's colours", async (t) => {
  const page = await open(t, draw([...TOWN, "-k", "3"]));
  for (const [colouring, title] of [
    ["which", /^Which is nearest/],
    ["kth", /^Distance to the 3rd nearest/],
    ["nearest", /^Distance to the nearest/],
  ]) {
    await page.click(`label:has([value=${colouring}])`);
    assert.match(await page.innerText("#legend-title"), title);
    const { all, painted } = await legendColours(page);
    assert.deepEqual(painted, all);
    assert.ok(all.length >= 5);
  }
});

test("the town's list is the CSV's row", async (t) => {
  const page = await open(t, draw([...TOWN, "-k", "3"]));
  const [heading, ...entries] = await click(page, 0.6, 0.4);
  const rows = run([...TOWN, "-k", "3"])
    .output.split("\n")
    .map((line) => line.split(","));
  const row = rows.filter(([vertex]) => heading === `From vertex ${vertex}`);
  assert.equal(entries.length, 3);
  for (const [rank, [, text]] of entries.entries()) {
    const shown = Number.parseFloat(text) * (text.endsWith("km") ? 1000 : 1);
    assert.ok(Math.abs(shown - row[rank][3]) <= shown / 100, `${text} for ${row[rank]}`);
  }
});

test("a graph from OSMnx has units and the credit", async (t) => {
  const node = (id, x) =>
    `<node id="${id}"><data key="x">${x}</data><data key="y">0.5</data></node>`;
  const key = (name, owner) =>
    `<key id="${name}" for="${owner}" attr.name="${name}" attr.type="string"/>`;
  const graphml = `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
    ${key("x", "node")}${key("y", "node")}${key("travel_time", "edge")}${key("osmid", "edge")}
    ${key("created_with", "graph")}${key("crs", "graph")}
    <graph edgedefault="directed">${node(1, 0.5)}${node(2, 0.51)}
    <edge source="1" target="2"><data key="osmid">7</data><data key="travel_time">200</data></edge>
    <data key="created_with">OSMnx 2.0.0</data><data key="crs">epsg:4326</data></graph></graphml>`;
  const args = "g.graphml --weight travel_time -k 1 --exclude-self".split(" ");
  const page = await open(t, draw(args, { "g.graphml": graphml }));
  assert.deepEqual(await click(page, 0.1, 0.5), ["From vertex 1", ["vertex 2", "3 min 20 s"]]);
  assert.match(await page.innerText("#legend"), /^Time to the nearest\s+under \d+ min/);
  assert.ok(await page.isVisible("#credit"));
});

test("unnamed places from OpenStreetMap go by their kind, and those of a file by their ids", async (t) => {
  const tag = (key, value) => `<tag k="${key}" v="${value}"/>`;
  const node = (id, ...tags) =>
    `<node id="${id}" lat="0" lon="${id / 1000}">${tags.join("")}</node>`;
  const extract = `<osm version="0.6">${node(1)}${node(2, tag("amenity", "fast_food"))}
    ${node(3, tag("amenity", "yes"))}${node(4, tag("amenity", "cafe"), tag("name", "Ada"))}${node(9)}
    <way id="1"><nd ref="1"/><nd ref="9"/>${tag("highway", "residential")}</way></osm>`;
  const files = { "town.osm": extract, "own.csv": "id,lon,lat\n7,0.002,0\nB12,0.003,0\n" };
  const names = async (...places) => {
    const page = await open(t, draw(["town.osm", "-k", "3", ...places], files));
    return (await click(page, 0.05, 0.5)).slice(1).map(([name]) => name);
  };
  assert.deepEqual(await names("--tag", "amenity=*"), ["Fast food", "Amenity", "Ada"]);
  assert.deepEqual(await names("--terminals", "own.csv"), ["place 7", "B12"]);
});

test("in a notebook's frame the list shows, and the notebook scrolls only by the wheel", async (t) => {
  const page = await browser.newPage({ viewport: { width: 900, height: 450 } });
  t.after(() => page.close());
  const style = "width: 100%; height: 500px; margin-bottom: 2000px";
  await page.setContent(`<iframe sandbox="allow-scripts" style="${style}"></iframe>`);
  const html = readFileSync(new URL(draw([...TOWN, "-k", "8"])), "utf8");
  await page.$eval("iframe", (element, srcdoc) => Object.assign(element, { srcdoc }), html);
  const frame = page.frames()[1];
  await settled(frame);

  await page.mouse.click(600, 250);
  assert.equal(await frame.locator("#list li").count(), 8);
  const last = await frame.locator("#list li").last().boundingBox();
  assert.ok(last.y + last.height <= 510);
  assert.equal(await page.evaluate(() => scrollY), 0);

  await page.mouse.click(2, 2);
  await page.mouse.move(600, 250);
  await page.mouse.wheel(0, 100);
  await page.waitForFunction(() => scrollY > 0);
});

test("streets follow their lines, in colour and under a click", async (t) => {
  // A straight street, and beside it one that leaves vertex 1, passes above 2 and hooks back to it.
  const edges = `source,target,weight,geometry
1,2,400,"LINESTRING (0 0, 400 0)"
1,2,2200,"LINESTRING (0 0, 0 300, 1000 300, 1000 0, 400 0)"`;
  const nodes = "id,easting,northing\n1,0,0\n2,400,0\n";
  const files = { "edges.csv": edges, "nodes.csv": nodes, "shop.txt": "1\n" };
  const args = "edges.csv --undirected --nodes nodes.csv -k 1 --terminals shop.txt".split(" ");
  const page = await open(t, draw(args, files));
  // The map is 1,000 by 800 pixels, with margins of 28.
  const at = (x, y) => [(28 + 0.944 * x) / 1000, (400 - 0.944 * (y - 150)) / 800];
  assert.equal((await click(page, ...at(700, 290)))[0], "From vertex 1");
  assert.equal((await click(page, ...at(900, 290)))[0], "From vertex 2");

  const colourAt = ([across, down]) => {
    const pictures = [...document.querySelectorAll("#front, #back")];
    const canvas = pictures.find((picture) => picture.style.visibility === "visible");
    const context = canvas.getContext("2d");
    return `${context.getImageData(across * canvas.width, down * canvas.height, 1, 1).data}`;
  };
  const colour = (x, y) => page.evaluate(colourAt, at(x, y));
  // Both are at 56% of their streets' lengths, and so of one colour.
  assert.equal(await colour(932, 300), await colour(224, 0));
  assert.notEqual(await colour(932, 300), await colour(100, 300));
});
