// Pages of several categories, with catchments and a summary.

import assert from "node:assert/strict";
import { statSync } from "node:fs";
import { test } from "node:test";
import { draw, settled } from "./browser.js";
import { click, listed, open } from "./reader.js";
import { GRID, gridTown, SCRIPT_NAME } from "./towns.js";

// A street of 1,000 m with a bakery near each end, a clinic in the middle, and two homes.
const FILES = {
  "edges.csv": "source,target,weight\n1,2,400\n2,3,600\n",
  "nodes.csv": "id,easting,northing\n1,0,0\n2,400,0\n3,1000,0\n",
  "places.csv": `id,name,kind,easting,northing
1,West,bakery,100,0
2,,bakery,950,0
3,${SCRIPT_NAME},x${SCRIPT_NAME},500,0`,
  "homes.csv": "id,people,easting,northing\na,30,200,0\nb,10,700,0\n",
};
const BY_KIND = "edges.csv --undirected --nodes nodes.csv -k 2 --terminals places.csv --by kind";
const STUDY = `${BY_KIND} --from homes.csv --population people --within 150,280 --summary s.csv --areas a.geojson`;

async function choose(page, at) {
  await page.locator("#categories label").nth(at).click();
  await settled(page);
}

async function figures(page) {
  const names = await page.locator("#figures .name").allTextContents();
  const values = await page.locator("#figures .figure").allTextContents();
  return [await page.textContent("#figures-title"), ...names.map((it, at) => [it, values[at]])];
}

/** The picture's red, green and blue a little north of the street, at these metres along it. */
function tintsAt(page, places) {
  return page.evaluate((all) => {
    const pictures = [...document.querySelectorAll("#front, #back")];
    const canvas = pictures.find((picture) => picture.style.visibility === "visible");
    const at = (metres) => canvas.getContext("2d").getImageData(28 + 0.944 * metres, 385, 1, 1);
    return all.map((metres) => [...at(metres).data.subarray(0, 3)]);
  }, places);
}

test("another category answers the same click, and its name stays text", async (t) => {
  const page = await open(t, draw(BY_KIND.split(" "), FILES));
  const names = await page.locator("#categories label").allTextContents();
  assert.deepEqual(names, ["bakery", `x${SCRIPT_NAME}`]);
  const bakeries = ["From vertex 1", ["West", "100 m"], ["bakery 2", "950 m"]];
  assert.deepEqual(await click(page, 0.05, 0.5), bakeries);
  await page.click("label:has([value=kth])");

  await choose(page, 1);
  assert.deepEqual(await listed(page), ["From vertex 1", [SCRIPT_NAME, "500 m"]]);
  assert.equal(await page.isVisible("#no-route"), false);
  assert.match(await page.innerText("#legend-title"), /^Distance to the nearest/);
  assert.equal(await page.evaluate(() => window.ran), undefined);
  assert.equal(await page.locator("img").count(), 0);

  await choose(page, 0);
  assert.deepEqual(await listed(page), bakeries);
  assert.match(await page.innerText("#legend-title"), /^Distance to the 2nd nearest/);
});

test("the summary is that of the category, in the legend's unit", async (t) => {
  const page = await open(t, draw(STUDY.split(" "), FILES));
  assert.deepEqual(await figures(page), [
    "Summary of 40 people",
    ["Within 150 m", "75%"],
    ["Within 280 m", "100%"],
    ["Mean to the nearest", "138 m"],
    ["Median", "100 m"],
    ["90th percentile", "250 m"],
    ["Mean to the nearest 2", "425 m"],
    ["None in reach", "0"],
  ]);
  await choose(page, 1);
  assert.deepEqual((await figures(page)).slice(1, 4), [
    ["Within 150 m", "0%"],
    ["Within 280 m", "25%"],
    ["Mean to the nearest", "275 m"],
  ]);
});

test("catchments differ by place, fade by band, and can be hidden", async (t) => {
  const page = await open(t, draw(STUDY.split(" "), FILES));
  const bands = await page.locator("#bands li").allTextContents();
  assert.deepEqual(bands, ["to 150 m", "to 280 m", "beyond"]);
  const spots = [40, 320, 450, 830];
  const [near, middle, far, other] = await tintsAt(page, spots);
  await page.click("#show-catchments");
  await settled(page);
  const [ground, ...rest] = await tintsAt(page, spots);
  assert.deepEqual(rest, [ground, ground, ground]);
  const light = [near, middle, far, ground].map(([red, green, blue]) => red + green + blue);
  assert.ok(light[0] > light[1] && light[1] > light[2] && light[2] > light[3], `${light}`);
  assert.notDeepEqual(other, near);
  assert.notDeepEqual(other, ground);
});

test("a category with no places says that none is in reach", async (t) => {
  const extract = `<osm version="0.6"><node id="1" lat="0" lon="0"/><node id="3" lat="0" lon="0.01"/>
    <node id="2" lat="0" lon="0.001"><tag k="amenity" v="pharmacy"/></node>
    <way id="1"><nd ref="1"/><nd ref="3"/><tag k="highway" v="residential"/></way></osm>`;
  const categories = "--category food shop=bakery --category care amenity=pharmacy".split(" ");
  const args = ["town.osm", "-k", "2", "--weight", "time", ...categories, "--summary", "s.csv"];
  const page = await open(t, draw(args, { "town.osm": extract }));
  assert.match(await page.textContent("#summary"), /^0 places/);
  assert.deepEqual(await click(page, 0.05, 0.5), ["From vertex 1"]);
  assert.equal(await page.textContent("#note"), "Nothing is in reach.");
  assert.deepEqual(await figures(page), ["Summary of 2 vertices", ["None in reach", "2"]]);
  await choose(page, 1);
  assert.deepEqual(await listed(page), ["From vertex 1", ["Pharmacy", "1 min 20 s"]]);
  assert.ok(await page.isVisible("#credit"));
});

test("a page with no categories has no buttons, catchments or summary", async (t) => {
  const page = await open(t, draw(BY_KIND.split(" ").slice(0, -2), FILES));
  for (const part of ["#categories", "#catchments", "#figures"]) {
    assert.equal(await page.isVisible(part), false, part);
  }
});

test("categories share a budget, and each says what it lost", async (t) => {
  const files = gridTown();
  const withKind = (line, at) => `${line},${at ? `kind${at % 3}` : "kind"}`;
  files["shops.csv"] = files["shops.csv"].split("\n").map(withKind).join("\n");
  const args = [...GRID, ..."--terminals shops.csv --by kind --areas a.geojson".split(" ")];
  const address = draw(args, files, { KNEAR_PAGE_BYTES: "200000" });
  assert.ok(statSync(new URL(address)).size <= 200_000);
  const page = await open(t, address);
  for (const kind of [0, 1, 2]) {
    await choose(page, kind);
    assert.match(await page.textContent("#notice"), /of 6,541 vertices can be clicked/);
    const [, ...entries] = await click(page, 0.5, 0.5);
    const kinds = entries.map(([name]) => (Number(name.replace("shop", "")) + 1) % 3);
    assert.deepEqual(kinds, Array(6).fill(kind));
  }
});
