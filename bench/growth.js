// How time and memory grow with the size of the work.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { census, hasData, hunt, packed, parus, series, shortCultures } from "./files.js";
import { inTurns, judged, LEEWAY, line, median, open, site, table, time } from "./harness.js";
import { NOISES, POISSON, prepare, timeLink } from "./waits.js";

const TOUR = "simulate stability bifurcation map basins cycles lattice experiments data fit";

/** @param {string} work @param {number} few @param {number} many */
const tenfold = (work, few, many) =>
  line(work, `${(many / few).toFixed(1)}× the time`, judged("linear", many < 13 * few));

/** @param {string} work @param {{ ms: number, megabytes: number }} used @param {number} most */
const largest = (work, { ms, megabytes }, most) =>
  line(
    work,
    `${(ms / 1000).toFixed(1)} s, ${megabytes.toFixed(0)} MB`,
    judged(`under ${most} MB`, megabytes < most),
  );

async function diagrams() {
  const [builtIn, typed] = await inTurns(5, [
    ["K.diagram_strips(false, 1)", 9],
    ["K.diagram_strips(true, 1)", 9],
  ]);
  line(
    "Diagram of typed LPA, against built-in",
    `${(typed.ms / builtIn.ms).toFixed(2)}× the time`,
    judged("at most 2×", typed.ms <= (1 + LEEWAY) * 2 * builtIn.ms),
  );
  const long = await time("K.diagram_strips(false, 50)", 1);
  line(
    "Memory that computes the diagram, at 2,000 steps and at 100,000",
    `${builtIn.megabytes.toFixed(1)} and ${long.megabytes.toFixed(1)} MB`,
    judged("does not grow", long.megabytes <= builtIn.megabytes),
  );
}

/** Milliseconds until the estimates. @param {number} copies */
async function countingError(copies) {
  const file = join(site, "sites.csv");
  writeFileSync(file, parus(copies));
  const { page, hash } = await prepare(POISSON, file);
  const { early } = await timeLink(page, hash, NOISES);
  await page.context().close();
  return early;
}

async function fits() {
  const [small, large] = await inTurns(3, [
    ["K.judge_auto(bytes)", 1, hunt(2)],
    ["K.judge_auto(bytes)", 1, hunt(20)],
  ]);
  tenfold(
    "`auto` with its intervals and verdict, on ten times the transitions",
    small.ms,
    large.ms,
  );
  const [hundreds, thousands] = await inTurns(3, [
    ["K.judge_auto(bytes)", 1, shortCultures(1)],
    ["K.judge_auto(bytes)", 1, shortCultures(10)],
  ]);
  tenfold("The same, on 2,400 short cultures against 240", hundreds.ms, thousands.ms);
  const [few, many] = [/** @type {number[]} */ ([]), /** @type {number[]} */ ([])];
  for (let turn = 0; turn < 3; turn++) {
    few.push(await countingError(2));
    many.push(await countingError(20));
  }
  tenfold("`state-space`, on ten times the censuses", median(few), median(many));
}

async function tour() {
  const app = await open("#/?portrait=L-A");
  const session = await app.context().newCDPSession(app);
  const megabytes = async (/** @type {number} */ changes) => {
    await app.evaluate(`A.tour(${JSON.stringify(TOUR.split(" "))}, ${changes})`);
    await session.send("HeapProfiler.collectGarbage");
    const { usedSize } = await session.send("Runtime.getHeapUsage");
    return (usedSize + Number(await app.evaluate("M.buffer.byteLength"))) / 2 ** 20;
  };
  const [before, after] = [await megabytes(40), await megabytes(400)];
  line(
    "The page's memory over 400 view changes",
    `${before.toFixed(1)} to ${after.toFixed(1)} MB`,
    judged("flat (within 15%)", after < 1.15 * before),
  );
  await app.context().close();
}

export async function growth() {
  table("Larger work", "Work", "Measured", "Target");
  await diagrams();
  largest("Lattice search at V = 3", await time("K.lattice_search(3)", 3), 512);
  const [few, many] = await inTurns(3, [
    ["K.import_file(bytes)", 5, census(1e4)],
    ["K.import_file(bytes)", 3, census(1e5)],
  ]);
  tenfold("Import, 100,000 rows against 10,000", few.ms, many.ms);
  const limit = await time("K.import_file(bytes)", 1, census(250_000, "x".repeat(80)));
  largest("Import at the limit, 250,000 rows in 24 MB", limit, 256);
  const commas = await time("K.refuse_file(bytes)", 1, ",".repeat(24e6));
  largest("Refusing one line of 24 million commas", commas, 256);
  const unpack = (/** @type {number} */ texts) => time("K.open_packed(bytes)", 1, packed(texts));
  largest("Opening a link's data at the limit, 8 million cells", await unpack(32), 256);
  largest("Refusing a link's data of 20 million cells", await unpack(78), 256);
  const [century, millennium] = await inTurns(3, [
    ["K.judge_series(bytes)", 1, series(100)],
    ["K.judge_series(bytes)", 1, series(1000)],
  ]);
  tenfold("The headline of one count, on 1,000 counts against 100", century.ms, millennium.ms);
  if (hasData) await fits();
  await tour();
}
