// What a user waits for after dropping in a file and fitting it.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { LEEWAY, open, row, site, time } from "./harness.js";

/** @typedef {Record<string, number>} Waits */

/** @param {Waits[]} turns @param {string} part */
const median = (turns, part) =>
  turns.map((own) => own[part]).sort((a, b) => a - b)[Math.floor(turns.length / 2)];

/** @param {string} file @param {string[]} calls The last one is the measurement. */
async function waits(file, calls) {
  const page = await open("#/data");
  await page.getByLabel("Choose a file").setInputFiles(file);
  await page.getByRole("button", { name: "Add to library" }).click();
  await page.getByRole("button", { name: "Fit these data" }).waitFor();
  /** @type {Waits} */
  let taken = {};
  for (const call of calls) taken = await page.evaluate(call);
  await page.context().close();
  return taken;
}

/**
 * Each fit is timed in turns with the plain diagram that is its unit.
 * @param {number} count
 * @param {() => Promise<Waits>} measure
 */
async function inTurns(count, measure) {
  const turns = [];
  for (let turn = 0; turn < count; turn++) {
    turns.push({ unit: (await time("P.diagram(true)", 3)).ms, ...(await measure()) });
  }
  return turns;
}

/** @param {string} work @param {Waits[]} turns @param {string} part @param {number} [target] */
function report(work, turns, part, target) {
  const [ms, unit] = [median(turns, part), median(turns, "unit")];
  row(
    `${work}, until its ${part}, in plain-JavaScript diagrams`,
    `${(ms / unit).toFixed(1)} (${ms.toFixed(0)} ms against ${unit.toFixed(0)})`,
    target ? `at most ${target}` : "",
    target ? ms / unit <= (1 + LEEWAY) * target : undefined,
  );
}

/** @param {string} file */
export async function defaultFit(file) {
  const turns = await inTurns(7, () => waits(file, ["A.timeFit()"]));
  report("`auto` on all of `hunt.csv`", turns, "estimates", 10);
  report("`auto` on all of `hunt.csv`", turns, "verdict", 30);
}

/** @param {string} folder Where the real data are. */
export async function countingError(folder) {
  /** @param {string} file @param {string} keys */
  const fit = (file, keys) => waits(file, ["A.timeFit()", `A.timeCountingError("${keys}")`]);
  const [parus, poisson] = [join(folder, "parus.csv"), "fit.counting_error=poisson"];
  const tits = await inTurns(5, () => fit(parus, poisson));
  report("`parus.csv` with Poisson error", tits, "intervals", 10);

  const hidden = "cultures=4,11,24&last=80&ignore_dead=1&fit.first_state=known&fit.hidden=P";
  const beetles = await inTurns(3, () => fit(join(folder, "hunt.csv"), `${hidden}&fit.tau=0.003`));
  report("The three LPA controls with pupae hidden", beetles, "estimates", 20);
  report("The same", beetles, "intervals");

  const lines = readFileSync(parus, "utf8").match(/^\d.*/gm) ?? [];
  const [few, many] = [2, 20].map((copies) => {
    const file = join(site, `parus-${copies}.csv`);
    const rows = Array.from({ length: copies }, (_, copy) => lines.map((own) => `${copy},${own}`));
    writeFileSync(file, ["site,year,count", ...rows.flat()].join("\n"));
    return file;
  });
  const sizes = await inTurns(3, async () => ({
    few: (await fit(few, poisson)).estimates,
    many: (await fit(many, poisson)).estimates,
  }));
  const times = median(sizes, "many") / median(sizes, "few");
  const work = "Counts with error, on ten times the censuses";
  row(work, `${times.toFixed(1)}× the time`, "linear", times < 13);
}
