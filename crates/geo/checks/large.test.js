// Pages that keep less detail.

import assert from "node:assert/strict";
import { statSync } from "node:fs";
import { test } from "node:test";
import { draw, run } from "./browser.js";
import { click, legendColours, open } from "./reader.js";
import { GRID, gridTown } from "./towns.js";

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
