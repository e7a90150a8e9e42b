// The same work beside plain JavaScript, NumPy, pynamicalsys and SciPy.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { hasData, hunt } from "./files.js";
import { median, open, ratio, rivals, site, table, time } from "./harness.js";

/** @param {string} link @param {number} count @param {number} [cores] */
async function raster(link, count, cores) {
  const page = await open(link, cores);
  const ms = median(await page.evaluate(`A.timeRasters(${count})`));
  await page.context().close();
  return ms;
}

/**
 * The median of each figure over three turns.
 * @param {() => Promise<Record<string, number>>} measure
 */
async function medians(measure) {
  const turns = [await measure(), await measure(), await measure()];
  const names = Object.keys(turns[0]);
  return Object.fromEntries(names.map((name) => [name, median(turns.map((turn) => turn[name]))]));
}

export async function peers() {
  table("Beside the peers", "Work", "Times as fast", "Target");
  const diagram = await medians(async () => ({
    ours: await raster("#/bifurcation?coexist=0&periods=0&exponents=none", 11),
    plain: (await time("P.diagram(true)", 11)).ms,
    ...rivals(),
  }));
  ratio("The diagram without layers, against plain JavaScript", diagram.ours, diagram.plain, 4);
  ratio("The same, against pynamicalsys", diagram.ours, diagram.pynamicalsys, 20);
  ratio("The same, against NumPy", diagram.ours, diagram.numpy, 2);

  const plane = "#/map?colour=exponent&boundaries=0&cells=512";
  const map = await medians(async () => ({
    two: await raster(plane, 3, 2),
    one: await raster(plane, 3, 1),
    plain: (await time("P.exponentMap(512)", 1)).ms,
  }));
  ratio("512 × 512 exponent map on two workers, against plain JavaScript", map.two, map.plain, 4);
  ratio("The same, against one worker", map.two, map.one, 1.7);

  if (!hasData) return;
  writeFileSync(join(site, "hunt.csv"), hunt(1));
  const fit = await medians(async () => ({
    ...(await time("K.fit_hunt(bytes)", 5, hunt(1))),
    ...rivals(join(site, "hunt.csv")),
  }));
  if (Math.abs(fit.value - fit.scipy_b_high) > 0.005) throw new Error("The fits disagree.");
  ratio("`hunt.csv` fit with profile intervals, against SciPy", fit.ms, fit.scipy, 10);
}
