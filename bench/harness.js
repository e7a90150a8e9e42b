// The browser and the stopwatches of `run.js`, and the rows of its table.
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

/** @param {string} work @param {string} measured @param {string} target @param {boolean} [met] */
export const row = (work, measured, target = "", met = undefined) =>
  console.log(
    `| ${work} | ${measured} | ${target}${met === undefined ? "" : met ? ": met" : ": **missed**"} |`,
  );

/** @param {string} work @param {number} ours @param {number} theirs @param {number} [target] */
export function ratio(work, ours, theirs, target) {
  const measured = `${(theirs / ours).toPrecision(3)}× (${ours.toFixed(0)} ms against ${theirs.toFixed(0)})`;
  row(
    work,
    measured,
    target ? `${target}×` : "",
    target ? theirs / ours >= (1 - LEEWAY) * target : undefined,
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
 * The best of several runs of `call`, in milliseconds, on a fresh page.
 * @param {string} call
 * @param {number} runs
 * @param {string} file
 */
export async function time(call, runs, file = "") {
  writeFileSync(join(site, "input"), file);
  const page = await open();
  /** @type {{ ms: number, value: number, megabytes: number }} */
  const result = await page.evaluate(`(async () => {
    const bytes = new Uint8Array(await (await fetch("/input")).arrayBuffer());
    let ms = Infinity, value;
    for (let run = 0; run < ${runs}; run++) {
      await new Promise((done) => setTimeout(done, 30));
      const start = performance.now();
      value = ${call};
      ms = Math.min(ms, performance.now() - start);
    }
    return { ms, value, megabytes: M.buffer.byteLength / 2 ** 20 };
  })()`);
  await page.context().close();
  if (!result.value) throw new Error(`${call} gave no result`);
  return result;
}

/**
 * The best run of each call. They take turns, since a shared machine's speed drifts.
 * @param {number} turns
 * @param {(string | Parameters<typeof time>)[]} calls A call alone is run ten times a turn.
 */
export async function inTurns(turns, calls) {
  /** @type {Awaited<ReturnType<typeof time>>[]} */
  const best = [];
  for (let turn = 0; turn < turns; turn++) {
    for (const [i, call] of calls.entries()) {
      const result = await (typeof call === "string" ? time(call, 10) : time(...call));
      if (!turn || result.ms < best[i].ms) best[i] = result;
    }
  }
  return best;
}

/**
 * @param {string} link
 * @param {string} how
 * @param {string[]} requests
 * @param {number} cores
 * @returns {Promise<number[]>}
 */
export async function rasters(link, how, requests, cores = 0) {
  const page = await open(link, cores);
  /** @type {number[]} */
  const times = await page.evaluate(`A.timeRasters("${how}", ${JSON.stringify(requests)})`);
  await page.context().close();
  return times;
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
