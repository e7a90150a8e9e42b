// What a user waits for with default settings: each view, and each way of fitting.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { hasData, HUNT, PARUS, REDSTART, series } from "./files.js";
import { judged, LEEWAY, line, median, open, site, table } from "./harness.js";

/**
 * @typedef {object} Wait
 * @property {string} name
 * @property {string} link
 * @property {number} [target] The most that a new link in the open view may take.
 * @property {boolean} [isStill] It computes nothing when the parameters change.
 * @property {string} [asks] Keys that are added once the link is open. Only their work is timed.
 * @property {string} [file] To import first.
 * @property {[string, string, number?]} [early] What shows sooner: its name, selector and target.
 */

const ESTIMATES = "table[aria-label=Estimates]";
const HIDDEN = "cultures=4,11,24&last=80&ignore_dead=1&fit.first_state=known&fit.hidden=P";
export const POISSON = "fit?method=state-space&fit.counting_error=poisson";
export const NOISES = 'table[aria-label="Two kinds of noise"]';

/** @type {Wait[]} */
const VIEWS = [
  { name: "Simulate", link: "simulate?" },
  { name: "Stability", link: "stability?" },
  { name: "Bifurcation, all layers", link: "bifurcation?", target: 8 },
  { name: "Parameter map", link: "map?", target: 8 },
  { name: "Basins", link: "basins?" },
  { name: "Cycles", link: "cycles?" },
  { name: "Lattice", link: "lattice?" },
  { name: "Experiments", link: "experiments?" },
  {
    name: "Then a plan of 200 experiments",
    link: "experiments?noise=sqrt",
    asks: "experiment=plan",
    target: 60,
  },
  { name: "Data, a simulated example", link: "data?data=example-cycles", isStill: true },
  { name: "Lessons", link: "lessons?", isStill: true },
  { name: "Papers", link: "papers?", isStill: true },
];

const SERIES = join(site, "series.csv");

/** @type {Wait[]} */
const FITS = [
  {
    name: "Fit `hunt.csv`, `auto`",
    link: "fit?method=auto&fit.model=auto",
    target: 30,
    early: ["its estimates", ESTIMATES, 10],
  },
  ...["counts", "ml", "cls"].map((method) => ({
    name: `Fit \`hunt.csv\`, \`${method}\``,
    link: `fit?method=${method}`,
  })),
  {
    name: "Fit `hunt.csv`, `poisson-binomial`",
    link: "fit?method=poisson-binomial&drop_impossible=1",
  },
  {
    name: "Fit `hunt.csv`, `ml`, 200 refits with regimes",
    link: "fit?method=ml&detail=regimes&bootstrap=200",
  },
  {
    name: "Fit 100 simulated counts, `auto`",
    link: "fit?method=auto&fit.model=auto",
    file: SERIES,
    target: 15,
    early: ["its first picture", "[data-chart=forecasts] .js-plotly-plot"],
  },
  {
    name: "Fit `parus.csv`, `state-space` with Poisson error",
    link: POISSON,
    file: PARUS,
    target: 10,
  },
  {
    name: "Fit `redstart.csv`, Ricker with counting error",
    link: "fit?model=ricker&method=state-space",
    file: REDSTART,
    target: 10,
  },
  {
    name: "Fit three LPA controls, `state-space` with pupae hidden",
    link: `fit?method=state-space&${HIDDEN}&fit.tau=0.003`,
    early: ["its estimates", NOISES, 20],
  },
  ...[
    ["bands", "ahead=10"],
    ["risk", "next.ask=risk"],
  ].map(([name, asks]) => ({
    name: `Then ${name} for \`parus.csv\`, after \`auto\``,
    link: "fit?method=auto&fit.model=auto",
    asks,
    file: PARUS,
    target: 10,
  })),
];

/**
 * A fresh page, and `link` with the keys that open the file in it.
 * @param {string} link
 * @param {string} [file]
 */
export async function prepare(link, file) {
  const page = await open(file ? "#/data" : link.startsWith("papers") ? "#/lessons" : "#/papers");
  if (!file) return { page, hash: `#/${link}` };
  await page.getByLabel("Choose a file").setInputFiles(file);
  await page.getByRole("button", { name: "Add to library" }).click();
  await page.getByRole("button", { name: "Fit these data" }).waitFor();
  await page.evaluate("A.idle()");
  const keys = new URLSearchParams(page.url().split("?")[1]);
  keys.delete("fit.model");
  for (const [key, value] of new URLSearchParams(link.split("?")[1])) keys.set(key, value);
  return { page, hash: `#/fit?${keys}` };
}

/**
 * @param {import("@playwright/test").Page} page
 * @param {string} hash
 * @returns {Promise<{ early: number, whole: number }>}
 */
export const timeLink = (page, hash, early = "body") =>
  page.evaluate(`A.timeLink(${JSON.stringify(hash)}, ${JSON.stringify(early)})`);

/** @param {Wait} wait */
async function measure({ name, link, target, file, early, isStill, asks }) {
  /** @type {number[][]} */
  const [units, firsts, earlies, laters] = [[], [], [], []];
  for (let turn = 0; turn < 5; turn++) {
    const { page, hash } = await prepare(link, file);
    const timed = async (/** @type {string} */ to) => {
      if (asks) await timeLink(page, to);
      return timeLink(page, asks ? `${to}&${asks}` : to, early?.[1]);
    };
    const first = await timed(hash);
    firsts.push(first.whole);
    earlies.push(first.early);
    for (const step of [1, 2]) {
      units.push(median(await page.evaluate("A.timeEach(() => P.diagram(true), 3)")));
      // Too small a change to alter the work, but enough to have it all done again.
      const nudge = file ? `zeros=${0.5 + step * 1e-9}` : `b=${10.45 + step * 1e-9}`;
      laters.push((await timed(`${hash}&${nudge}`)).whole);
    }
    await page.context().close();
  }
  const inUnits = (/** @type {number[]} */ times) => median(times) / median(units);
  const shown = (/** @type {number[]} */ times) =>
    `${inUnits(times).toFixed(1)} (${(median(times) / 1000).toFixed(2)} s)`;
  const verdict = (/** @type {number[]} */ times, most = 0) =>
    most ? judged(String(most), inUnits(times) <= (1 + LEEWAY) * most) : "";
  line(name, shown(firsts), isStill ? "" : shown(laters), verdict(laters, target));
  if (early) line(`… until ${early[0]}`, shown(earlies), "", verdict(earlies, early[2]));
}

/** @param {string} only Rows whose names hold this. */
export async function waits(only) {
  table("Default waits", "Work", "First opening", "A new link", "Target");
  writeFileSync(SERIES, series(100));
  const fits = hasData ? FITS.map((fit) => ({ file: HUNT, ...fit })) : [];
  for (const wait of [...VIEWS, ...fits]) if (wait.name.includes(only)) await measure(wait);
}
