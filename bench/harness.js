// The browser, the stopwatches, and the rows of the tables.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { chromium } from "@playwright/test";
import { CHROMIUM } from "../scripts/browsers.js";
import { serve } from "../scripts/static-server.js";

export const [site, python] = process.argv.slice(2);
writeFileSync(join(site, "blank.html"), "<!doctype html><title>Bench</title>");
const server = await serve(site);
export const browser = await chromium.launch(CHROMIUM);

/** The machines are noisy, so a target is met within this share of it. */
export const LEEWAY = 0.2;

/** @param {number[]} values */
export const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1];

/** @param {string[]} cells */
export const line = (...cells) => console.log(`| ${cells.join(" | ")} |`);

/** @param {string} title @param {string[]} columns */
export function table(title, ...columns) {
  console.log(`\n## ${title}\n`);
  line(...columns);
  console.log(`|${"---|".repeat(columns.length)}`);
}

/** @param {string} target @param {boolean} isMet */
export const judged = (target, isMet) => `${target}: ${isMet ? "met" : "**missed**"}`;

/** @param {string} work @param {number} ours @param {number} theirs @param {number} target */
export function ratio(work, ours, theirs, target) {
  line(
    work,
    `${(theirs / ours).toPrecision(3)}× (${ours.toFixed(0)} ms against ${theirs.toFixed(0)})`,
    judged(`${target}×`, theirs / ours >= (1 - LEEWAY) * target),
  );
}

/** A page with the kernels as `K`, the plain loops as `P` and the app's measurements as `A`. */
export async function open(path = "blank.html", cores = 0) {
  const page = await (
    await browser.newContext({
      serviceWorkers: "block",
      viewport: { width: 1360, height: 860 },
      bypassCSP: true,
    })
  ).newPage();
  if (cores)
    await page.addInitScript(
      `Object.defineProperty(navigator, "hardwareConcurrency", { value: ${cores} })`,
    );
  await page.addInitScript(`for (const name of ["instantiate", "instantiateStreaming"]) {
    const original = WebAssembly[name];
    WebAssembly[name] = async (...parts) => { const made = await original(...parts); window.M = (made.instance ?? made).exports.memory; return made; };
  }`);
  await page.goto(server.url + path);
  await page.evaluate(`(async () => {
    [window.P, window.A] = [await import("/plain.js"), await import("/in-app.js")];
    if (location.pathname.includes("blank")) await (window.K = await import("/bench.js")).default();
    else await A.idle();
  })()`);
  return page;
}

/**
 * The median of several runs of `call`, in milliseconds, on a fresh page.
 * @param {string} call
 * @param {number} runs
 * @param {string} file
 */
export async function time(call, runs, file = "") {
  writeFileSync(join(site, "input"), file);
  const page = await open();
  /** @type {{ times: number[], value: number, megabytes: number }} */
  const { times, ...result } = await page.evaluate(`(async () => {
    const bytes = new Uint8Array(await (await fetch("/input")).arrayBuffer());
    let times = [], value;
    for (let run = 0; run < ${runs}; run++) {
      await new Promise((done) => setTimeout(done, 30));
      const start = performance.now();
      value = ${call};
      times.push(performance.now() - start);
    }
    return { times, value, megabytes: M.buffer.byteLength / 2 ** 20 };
  })()`);
  await page.context().close();
  if (!result.value) throw new Error(`${call} gave no result`);
  return { ms: median(times), ...result };
}

/**
 * The median turn of each call. They take turns, since a shared machine's speed drifts.
 * @param {number} turns
 * @param {Parameters<typeof time>[]} calls
 */
export async function inTurns(turns, calls) {
  /** @type {Awaited<ReturnType<typeof time>>[][]} */
  const results = calls.map(() => []);
  for (let turn = 0; turn < turns; turn++) {
    for (const [i, call] of calls.entries()) results[i].push(await time(...call));
  }
  return results.map((timings) => timings.sort((a, b) => a.ms - b.ms)[turns >> 1]);
}

/**
 * Times the diagram's rivals, or the fit's if it is given a file.
 * @param {string[]} file
 * @returns {Record<string, number>}
 */
export const rivals = (...file) =>
  JSON.parse(execFileSync(python, ["bench/rivals.py", ...file], { encoding: "utf8" }));

export async function close() {
  await browser.close();
  server.close();
}
