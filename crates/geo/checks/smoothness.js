// Measures a page: `npm run smoothness -- map.html`. With no file, that of a generated town of
// 250,000 vertices. With SCREENSHOTS set to a folder, it leaves a picture of each zoom there.

import { statSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { draw, launch, settled } from "./browser.js";

const SIDE = 500;
const PLACES = 1250;
const FRAMES = 120;
/** The pixel that the zooms close in on. */
const AIM = (process.env.AIM ?? "790,400").split(",").map(Number);
/** How much closer each zoom is than the one before. */
const ZOOMS = { far: 1, middle: 20, near: 15 };

/** A grid of 80 m blocks with uneven corners and some streets missing. */
function town() {
  let state = 1;
  const random = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  const [nodes, edges, places] = [["id,x,y"], ["source,target,weight"], ["id,x,y"]];
  for (let id = 0; id < SIDE * SIDE; id++) {
    const [column, row] = [id % SIDE, Math.floor(id / SIDE)];
    nodes.push(`${id},${(column + random() / 2) * 80},${(row + random() / 2) * 80}`);
    if (column > 0) edges.push(`${id - 1},${id},80`);
    if (row > 0 && random() < 0.5) edges.push(`${id - SIDE},${id},80`);
    if (id < PLACES) places.push(`${id},${random() * SIDE * 80},${random() * SIDE * 80}`);
  }
  return { "n.csv": nodes.join("\n"), "e.csv": edges.join("\n"), "p.csv": places.join("\n") };
}

/** Runs in the page: pans or zooms there and back, a step a frame. Gives the times of the frames. */
async function roam({ frames, isPan, aim: [clientX, clientY] }) {
  const map = document.getElementById("map");
  const times = [];
  let last = await new Promise(requestAnimationFrame);
  for (let frame = 0; frame < frames; frame++) {
    const isOut = frame % 10 < 5;
    const key = isOut ? "ArrowLeft" : "ArrowRight";
    const deltaY = frame % 60 < 30 ? -20 : 20;
    if (isPan) map.dispatchEvent(new KeyboardEvent("keydown", { key }));
    else map.dispatchEvent(new WheelEvent("wheel", { clientX, clientY, deltaY }));
    const now = await new Promise(requestAnimationFrame);
    times.push(now - last);
    last = now;
  }
  return times.sort((a, b) => a - b);
}

/** Runs in the page. */
function closeIn({ factor, aim: [clientX, clientY] }) {
  const step = { clientX, clientY, deltaY: -40 * Math.log(factor) };
  for (let turn = 0; turn < 10; turn++) {
    document.getElementById("map").dispatchEvent(new WheelEvent("wheel", step));
  }
}

async function time(what, action) {
  const start = performance.now();
  await action();
  await settled(page);
  console.log(`${what}: ${Math.round(performance.now() - start)} ms`);
}

const TOWN_ARGUMENTS = "e.csv --undirected --nodes n.csv --terminals p.csv -k 10".split(" ");
const [file] = process.argv.slice(2);
const address = file ? pathToFileURL(file).href : draw(TOWN_ARGUMENTS, town());
console.log(`page: ${Math.round(statSync(new URL(address)).size / 1e6)} MB`);
const browser = await launch();
const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
await time("open and draw", () => page.goto(address));
for (const [zoom, factor] of Object.entries(ZOOMS)) {
  await time(`${zoom}: a sharp picture`, () => page.evaluate(closeIn, { factor, aim: AIM }));
  for (const isPan of [true, false]) {
    const times = await page.evaluate(roam, { frames: FRAMES, isPan, aim: AIM });
    const [median, slow] = [0.5, 0.95].map((share) => times[share * FRAMES].toFixed(0));
    const what = isPan ? "panning" : "zooming";
    console.log(`${zoom}: a frame while ${what}: median ${median} ms, 95% within ${slow} ms`);
  }
  await settled(page);
  await time(`${zoom}: a click`, () => page.mouse.click(...AIM));
  if (process.env.SCREENSHOTS) {
    await page.screenshot({ path: join(process.env.SCREENSHOTS, `${zoom}.png`) });
  }
  await page.keyboard.press("Escape");
}
await time("change the colouring", () => page.click("label:has([value=which])"));
await browser.close();
