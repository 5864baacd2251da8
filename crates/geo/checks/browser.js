// Headless Chromium, and pages made by the real command.

import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

export const ROOT = resolve(import.meta.dirname, "../../..");
const KNEAR = resolve(ROOT, process.env.KNEAR ?? "target/release/knear");
const QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking"];
const SCRATCH = mkdtempSync(join(tmpdir(), "knear-map-"));
process.once("exit", () => rmSync(SCRATCH, { recursive: true }));

export function launch() {
  const candidates = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
    process.env.PATH.split(delimiter).map((folder) => join(folder, name)),
  );
  const executablePath = process.env.CHROMIUM ?? candidates.find(existsSync);
  if (!executablePath) throw new Error("no chromium on PATH; install it or set CHROMIUM");
  return chromium.launch({ executablePath, args: QUIET });
}

/** Runs `knear run` in a scratch folder that holds `files`. Gives the folder and the output. */
export function run(args, files = {}, variables = {}) {
  const folder = mkdtempSync(join(SCRATCH, "run-"));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const env = { ...process.env, ...variables };
  const options = { cwd: folder, env, encoding: "utf8", stdio: "pipe", maxBuffer: 1 << 26 };
  return { folder, output: execFileSync(KNEAR, ["run", ...args], options) };
}

/** Writes a map and gives its address. */
export function draw(args, files, variables) {
  const { folder } = run([...args, "-o", "map.html"], files, variables);
  return pathToFileURL(join(folder, "map.html")).href;
}

/** Waits until the picture has caught up with the last gesture. */
export function settled(page) {
  return page.waitForSelector("#map[aria-busy=false]", { state: "attached" });
}

export const TOWN = (() => {
  const file = (name) => join(ROOT, "docs/examples/town", `${name}.csv`);
  const graph = [file("edges"), "--undirected", "--unit", "metres", "--nodes", file("nodes")];
  return [...graph, "--terminals", file("places")];
})();
