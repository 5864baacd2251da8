// What a reader does with a page, and sees on it. Each file of tests gets one browser.

import assert from "node:assert/strict";
import { after } from "node:test";
import { launch, settled } from "./browser.js";

export const browser = await launch();
after(() => browser.close());

/** Opens a map, and fails the test if the page throws, complains or asks the network. */
export async function open(t, address, { script, ...options } = {}) {
  const page = await browser.newPage({ viewport: { width: 1300, height: 800 }, ...options });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("request", (request) => request.url() !== address && faults.push(request.url()));
  t.after(async () => {
    await page.close();
    assert.deepEqual(faults, []);
  });
  if (script) await page.addInitScript(script);
  await page.goto(address);
  await settled(page);
  return page;
}

/** The pixel at these fractions of the map's width and height. */
export async function pixel(page, across, down) {
  const { x, y, width, height } = await page.locator("#map").boundingBox();
  return [x + across * width, y + down * height];
}

export async function click(page, across, down) {
  await page.mouse.click(...(await pixel(page, across, down)));
  return listed(page);
}

export async function listed(page) {
  const names = await page.locator("#list .name").allTextContents();
  const distances = await page.locator("#list .distance").allTextContents();
  return [await page.textContent("#spot"), ...names.map((name, at) => [name, distances[at]])];
}

/** The legend's colours, and those of them that are painted on the map. */
export async function legendColours(page) {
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
