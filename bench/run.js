// Runs every benchmark side by side and prints a table. Usage: node bench/run.js SITE PYTHON
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { dirname, join } from "node:path";
import {
  browser,
  close,
  inTurns,
  LEEWAY,
  open,
  rasters,
  ratio,
  rivals,
  row,
  site,
  time,
} from "./harness.js";
import { drags } from "./drags.js";
import { countingError, defaultFit } from "./fitting.js";
import { stolenTime } from "./processor.js";

const HUNT = "../shared/data/hunt.csv";

/** @param {number} rows @param {string} note */
function census(rows, note = "") {
  const line = (/** @type {unknown} */ _, /** @type {number} */ i) =>
    `r${Math.floor(i / 50)},${2 * (i % 50)},${(i * 37) % 401},${(i * 11) % 307},${(i * 7) % 199},${note}`;
  return ["rep,week,L,P,A,note", ...Array.from({ length: rows }, line)].join("\n");
}

/** Cultures 1–24 over weeks 0–80, so many times over. @param {number} copies */
function hunt(copies) {
  const [header, ...lines] = readFileSync(HUNT, "utf8").trim().split("\n");
  const kept = lines.filter((line) => parseInt(line) <= 80 && !line.includes("new"));
  return [
    header,
    ...Array.from({ length: copies }, (_, copy) =>
      kept.map((line) => line.replace('"', `"${copy}.`)),
    ).flat(),
  ].join("\n");
}

writeFileSync(join(site, "hunt.csv"), existsSync(HUNT) ? hunt(1) : "");
const stolenSoFar = stolenTime();
console.log(
  `${cpus().length} cores of ${cpus()[0].model}, Chromium ${browser.version()}\n\n| Work | Measured | Target |\n|---|---|---|`,
);

const [simd, scalar, loop, peak] = await inTurns(4, [
  "K.simd_kernel()",
  "K.scalar_kernel()",
  "P.diagram(false)",
  "K.arithmetic(2e7, 1 + 1e-12)",
]);
if (Math.abs(simd.value / loop.value - 1) > 1e-3) throw new Error("The kernels disagree.");
ratio("Kernel on one core, against plain JavaScript", simd.ms, loop.ms, 1.5);
ratio("Kernel on one core, against scalar WebAssembly", simd.ms, scalar.ms);
// An LPA step is 10 multiplications and additions, and 30 in each of its two exponentials.
const share = (((2048 * 2000) / 2) * 70) / simd.ms / (peak.value / peak.ms);
row("Kernel's share of the 128-bit arithmetic limit", `${(100 * share).toFixed(0)}%`);

const diagram = "#/bifurcation?coexist=0&periods=0&exponents=none";
/** @type {Record<string, [string, (run: number) => string]>} */
const ASKING = {
  "a request": ["again", () => ""],
  "a move of a slider": ["slider", (run) => String(run % 2 ? 10.45 : 10.46)],
  "a change of link": ["link", (run) => `${diagram}&to=${1 + (run + 1) * 1e-9}`],
};
/** @type {Record<string, number[]>} */
const taken = {};
/** @param {string} name @param {number[]} times */
const record = (name, ...times) => (taken[name] ??= []).push(...times);
for (let turn = 0; turn < 3; turn++) {
  for (const [from, [how, request]] of Object.entries(ASKING)) {
    const requests = Array.from({ length: 11 }, (_, run) => request(run));
    record(from, ...(await rasters(diagram, how, requests)));
  }
  record("plain", (await time("P.diagram(true)", 11)).ms);
  for (const [name, ms] of Object.entries(rivals())) record(name, ms);
}
const best = (/** @type {string} */ name) => Math.min(...taken[name]);
const requested = best("a request");
ratio("Diagram, request to raster, against plain JavaScript", requested, best("plain"), 4);
ratio("The same, against pynamicalsys", requested, best("pynamicalsys"), 20);
ratio("The same, against NumPy", requested, best("numpy"), 2);
for (const from of Object.keys(ASKING)) {
  const times = taken[from].sort((a, b) => a - b);
  const [least, median] = [times[0], times[times.length >> 1]].map(
    (ms) => `${(best("plain") / ms).toFixed(1)}× (${ms.toFixed(0)} ms)`,
  );
  row(`Diagram from ${from}, against JavaScript's best`, `best ${least}, median ${median}`);
}
const [builtIn, typed] = (
  await inTurns(10, ["K.diagram_strips(false, 1)", "K.diagram_strips(true, 1)"])
).map(({ ms }) => ms);
row(
  "Diagram of typed-in LPA, time against built-in",
  `${(typed / builtIn).toFixed(2)}×`,
  "at most 2×",
  typed <= (1 + LEEWAY) * 2 * builtIn,
);
const [brief, long] = [
  await time("K.diagram_strips(false, 1)", 1),
  await time("K.diagram_strips(false, 50)", 1),
];
row(
  "Memory that computes the diagram, at 2,000 steps and at 100,000",
  `${brief.megabytes.toFixed(1)} and ${long.megabytes.toFixed(1)} MB`,
  "does not grow",
  long.megabytes <= brief.megabytes,
);

const plane = "#/map?colour=exponent&boundaries=0&cells=512";
let [two, one] = [Infinity, Infinity];
for (let turn = 0; turn < 8; turn++) {
  two = Math.min(two, ...(await rasters(plane, "again", ["", "", ""], 2)));
  one = Math.min(one, ...(await rasters(plane, "again", ["", "", ""], 1)));
}
ratio(
  "512 × 512 exponent map on two workers, against plain JavaScript",
  two,
  (await time("P.exponentMap(512)", 1)).ms,
  4,
);
ratio("The same, against one worker", two, one, 1.7);

const [searched, walked] = [
  await time("K.lattice_search(1)", 4),
  await time("K.lattice_walk()", 2),
];
if (searched.value !== walked.value) throw new Error("The lattice searches disagree.");
ratio("Lattice search at V = 1, against a walk over the box", searched.ms, walked.ms, 3);
const large = await time("K.lattice_search(3)", 1);
row(
  "Lattice search at V = 3",
  `${large.ms.toFixed(0)} ms, ${large.megabytes.toFixed(0)} MB`,
  "under 512 MB",
  large.megabytes < 512,
);

const [few, many] = await inTurns(4, [
  ["K.import_file(bytes)", 5, census(1e4)],
  ["K.import_file(bytes)", 3, census(1e5)],
]);
row(
  "Import, 100,000 rows against 10,000",
  `${(many.ms / few.ms).toFixed(1)}× the time (${many.ms.toFixed(0)} ms), ${(many.megabytes / few.megabytes).toFixed(1)}× the memory`,
  "linear",
  many.ms < 13 * few.ms,
);
const limit = await time("K.import_file(bytes)", 1, census(250_000, "x".repeat(80)));
row(
  "Import at the limit, 250,000 rows in 24 MB",
  `${limit.ms.toFixed(0)} ms, ${limit.megabytes.toFixed(0)} MB`,
  "under 256 MB",
  limit.megabytes < 256,
);

if (existsSync(HUNT)) {
  const [once, tenfold] = await inTurns(2, [
    ["K.fit_hunt(bytes)", 6, hunt(1)],
    ["K.fit_hunt(bytes)", 2, hunt(10)],
  ]);
  const { scipy, scipy_b_high } = rivals(join(site, "hunt.csv"));
  if (Math.abs(once.value - scipy_b_high) > 0.005) throw new Error("The fits disagree.");
  ratio("`hunt.csv` fit with profile intervals, against SciPy", once.ms, scipy, 10);
  row(
    "The same on ten times the transitions",
    `${(tenfold.ms / once.ms).toFixed(1)}× the time`,
    "linear",
    tenfold.ms < 13 * once.ms,
  );
  await defaultFit(HUNT);
  const [small, large] = await inTurns(2, [
    ["K.judge_auto(bytes)", 2, hunt(2)],
    ["K.judge_auto(bytes)", 1, hunt(20)],
  ]);
  row(
    "`auto` with its verdict, on ten times the transitions",
    `${(large.ms / small.ms).toFixed(1)}× the time`,
    "linear",
    large.ms < 13 * small.ms,
  );
  await countingError(dirname(HUNT));
} else {
  row("`hunt.csv` fit", "skipped: ../shared/data is absent");
}

const views = [
  "simulate",
  "stability",
  "bifurcation",
  "map",
  "basins",
  "cycles",
  "lattice",
  "experiments",
];
const app = await open("#/?portrait=L-A");
await drags(app);
const session = await app.context().newCDPSession(app);
const megabytes = async (/** @type {number} */ changes) => {
  await app.evaluate(`A.tour(${JSON.stringify([...views, "data", "fit"])}, ${changes})`);
  await session.send("HeapProfiler.collectGarbage");
  return (
    ((await session.send("Runtime.getHeapUsage")).usedSize +
      Number(await app.evaluate("M.buffer.byteLength"))) /
    2 ** 20
  );
};
const [before, after] = [await megabytes(40), await megabytes(200)];
row(
  "The page's memory over 200 view changes",
  `${before.toFixed(1)} to ${after.toFixed(1)} MB`,
  "flat (within 15%)",
  after < 1.15 * before,
);
const stolen = stolenSoFar();
if (stolen !== undefined)
  row("Time that the host took from this machine", `${(100 * stolen).toFixed(0)}%`);
await close();
