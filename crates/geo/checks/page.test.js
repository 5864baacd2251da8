// The page of the real command, in a real browser. KNEAR names the binary.

import assert from "node:assert/strict";
import { readFileSync, statSync } from "node:fs";
import { after, test } from "node:test";
import { draw, launch, run, settled, TOWN } from "./browser.js";

const SCRIPT_NAME = "</script><script>window.ran=1</script><img src=x onerror=window.ran=1>";

// A street of 1,000 m with a shop near each end, and 300 m north of it a lane with none.
const FILES = {
  "edges.csv": "source,target,weight\n1,2,400\n2,3,600\n4,5,1000\n",
  "nodes.csv": "id,easting,northing\n1,0,0\n2,400,0\n3,1000,0\n4,0,300\n5,1000,300\n",
  "shops.csv": `id,name,easting,northing\na,Café Ünï & Co,100,0\nb,${SCRIPT_NAME},950,0\n`,
  "homes.csv": "id,name,easting,northing\nh,<b>Home</b>,500,150\n",
};
const STREET = "edges.csv --undirected --nodes nodes.csv -k 2".split(" ");
const SHOPS = [...STREET, "--terminals", "shops.csv"];

const browser = await launch();
after(() => browser.close());

/** Opens a map, and fails the test if the page throws, complains or asks the network. */
async function open(t, address, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1300, height: 800 }, ...options });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("request", (request) => request.url() !== address && faults.push(request.url()));
  t.after(async () => {
    await page.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(address);
  await settled(page);
  return page;
}

/** The pixel at these fractions of the map's width and height. */
async function pixel(page, across, down) {
  const { x, y, width, height } = await page.locator("#map").boundingBox();
  return [x + across * width, y + down * height];
}

async function click(page, across, down) {
  await page.mouse.click(...(await pixel(page, across, down)));
  return listed(page);
}

async function listed(page) {
  const names = await page.locator("#list .name").allTextContents();
  const distances = await page.locator("#list .distance").allTextContents();
  return [await page.textContent("#spot"), ...names.map((name, at) => [name, distances[at]])];
}

/** The legend's colours, and those of them that are painted on the map. */
async function legendColours(page) {
  await settled(page);
  return page.evaluate(() => {
    const pictures = [...document.querySelectorAll("#front, #back")];
    const canvas = pictures.find((picture) => picture.style.visibility === "visible");
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const seen = new Set();
    for (let at = 0; at < data.length; at += 4) {
      seen.add(`rgb(${data[at]}, ${data[at + 1]}, ${data[at + 2]})`);
    }
    const all = [...document.querySelectorAll(".swatch")].map((s) => s.style.backgroundColor);
    return { all, painted: all.filter((colour) => seen.has(colour)) };
  });
}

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

/** 30 by 30 blocks of 100 m with a vertex every 25 m, 40 shops and 3,000 homes. */
function gridTown() {
  const [nodes, edges] = [["id,easting,northing"], ["source,target,weight"]];
  const id = (x, y) => x * 1000 + y;
  for (let x = 0; x <= 120; x++) {
    for (let y = 0; y <= 120; y++) {
      if (x % 4 && y % 4) continue;
      nodes.push(`${id(x, y)},${25 * x},${25 * y}`);
      if (x > 0 && y % 4 === 0) edges.push(`${id(x - 1, y)},${id(x, y)},25`);
      if (y > 0 && x % 4 === 0) edges.push(`${id(x, y - 1)},${id(x, y)},25`);
    }
  }
  const points = (name, count) => {
    const point = (_, at) => `${name}${at},${(at * 1237) % 2999},${(at * at * 71 + at) % 2971}`;
    return ["id,easting,northing", ...Array.from({ length: count }, point)];
  };
  const files = { nodes, edges, shops: points("shop", 40), homes: points("home", 3000) };
  return Object.fromEntries(
    Object.entries(files).map(([n, rows]) => [`${n}.csv`, rows.join("\n")]),
  );
}

const GRID = "edges.csv --undirected --nodes nodes.csv -k 6".split(" ");
const BUDGET = { KNEAR_PAGE_BYTES: "110000" };

/** Checks that each of many clicks lists the CSV's row of the spot that it names. Gives the names. */
async function checkClicks(page, outputs) {
  const lines = outputs.flatMap((output) => output.split("\n")).map((line) => line.split(","));
  const names = [];
  for (let at = 1; at <= 8; at++) {
    const [heading, ...entries] = await click(page, 0.17 + at * 0.075, 0.05 + ((at * 0.37) % 0.9));
    const name = heading.replace(/^From (vertex )?/, "");
    const row = lines.filter(([spot]) => spot === name);
    assert.equal(row.length, 6);
    assert.deepEqual(
      entries.map(([neighbor]) => neighbor.replace("vertex ", "")),
      row.map((line) => line[2]),
    );
    for (const [rank, [, text]] of entries.entries()) {
      const [factor, slack] = text.endsWith("km") ? [1000, 5.5] : [1, 0.5];
      const shown = Number.parseFloat(text) * factor;
      assert.ok(Math.abs(shown - row[rank][3]) <= slack, `${text} for ${row[rank]}`);
    }
    names.push(name);
  }
  return names;
}

for (const [what, more] of [
  ["places", ["--terminals", "shops.csv"]],
  ["vertices", []],
]) {
  test(`with less detail a click still lists the ${what} of the vertex it names`, async (t) => {
    const [args, files] = [[...GRID, ...more], gridTown()];
    const address = draw(args, files, { KNEAR_PAGE_BYTES: "85000" });
    assert.ok(statSync(new URL(address)).size <= 85_000);
    const page = await open(t, address);
    await page.click("#reduced summary");
    assert.match(await page.innerText("#notice"), /\d of 6,541 vertices can be clicked/);
    const names = await checkClicks(page, [run(args, files).output]);
    assert.ok(new Set(names).size > 4);
    const { all, painted } = await legendColours(page);
    assert.ok(painted.length > 0 && all.length > 1);
  });
}

test("thinned origins keep their own rows", async (t) => {
  const [args, files] = [[...GRID, "--terminals", "shops.csv"], gridTown()];
  const fromHomes = [...args, "--from", "homes.csv"];
  const page = await open(t, draw(fromHomes, files, BUDGET));
  assert.match(await page.textContent("#notice"), /\d of 3,000 origins are shown/);
  const names = await checkClicks(page, [run(args, files).output, run(fromHomes, files).output]);
  assert.ok(names.some((name) => name.startsWith("home")));
});

test("a map that fits says nothing of detail", async (t) => {
  const page = await open(t, draw(GRID, gridTown()));
  assert.equal(await page.isVisible("#reduced"), false);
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
