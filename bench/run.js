// Prints the benchmarks' tables. Usage: node bench/run.js SITE PYTHON [WAIT]
// With WAIT, only the default waits whose names hold it are timed. "Larger" gives that table.
import { cpus } from "node:os";
import { drags } from "./drags.js";
import { hasData } from "./files.js";
import { growth } from "./growth.js";
import { browser, close } from "./harness.js";
import { peers } from "./peers.js";
import { stolenTime } from "./processor.js";
import { waits } from "./waits.js";

const [only, stolenSoFar] = [process.argv[4] ?? "", stolenTime()];
console.log(`${cpus().length} cores of ${cpus()[0].model}, Chromium ${browser.version()}`);
if (!hasData) console.log("The fits are skipped: ../shared/data is absent.");

await (only === "Larger" ? growth() : waits(only));
if (!only) for (const table of [peers, drags, growth]) await table();

const stolen = stolenSoFar();
if (stolen !== undefined)
  console.log(`\nThe host took ${(100 * stolen).toFixed(0)}% of this machine's time.`);
await close();
