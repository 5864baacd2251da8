// Measures the page on a generated town of 250,000 vertices: `npm run smoothness`.

import { statSync } from "node:fs";
import { draw, launch, settled } from "./browser.js";

const SIDE = 500;
const PLACES = 1250;
const FRAMES = 240;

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

/** Runs in the page: pans and zooms once a frame, and gives the times between frames. */
async function roam(frames) {
  const map = document.getElementById("map");
  const times = [];
  let last = await new Promise(requestAnimationFrame);
  for (let frame = 0; frame < frames; frame++) {
    const [clientX, clientY] = [800 + 300 * Math.sin(frame / 9), 400 + 200 * Math.cos(frame / 9)];
    const deltaY = frame % 120 < 60 ? -20 : 20;
    map.dispatchEvent(new WheelEvent("wheel", { clientX, clientY, deltaY }));
    const now = await new Promise(requestAnimationFrame);
    times.push(now - last);
    last = now;
  }
  return times.sort((a, b) => a - b);
}

async function time(what, action) {
  const start = performance.now();
  await action();
  await settled(page);
  console.log(`${what}: ${Math.round(performance.now() - start)} ms`);
}

const address = draw("e.csv --undirected --nodes n.csv --terminals p.csv -k 10".split(" "), town());
console.log(`page: ${Math.round(statSync(new URL(address)).size / 1e6)} MB`);
const browser = await launch();
const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
await time("open and draw", () => page.goto(address));
const times = await page.evaluate(roam, FRAMES);
const [median, slow] = [0.5, 0.95].map((share) => times[share * FRAMES].toFixed(1));
console.log(`a frame while zooming: median ${median} ms, 95% within ${slow} ms`);
await settled(page);
await time("click", () => page.mouse.click(700, 300));
await time("change the colouring", () => page.click("label:has([value=which])"));
await browser.close();
