// Exits 1 if a Rust file under src/ imports from a layer above its own, or has its imports out of
// order: the standard library, other crates, and then this one. rustfmt sorts within each group.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const BASE = ["choice", "sorting", "text", "value_error"];
const RESULTS = ["model", "dynamics", "data", "inference", "experiments"];
const ENGINE = [...RESULTS, "scenario", "sheet", "lesson", "library", "report", "jobs"];

/**
 * What each folder or file of src/ may use, besides itself and `BASE`.
 * @type {Record<string, string[]>}
 */
const MAY_USE = {
  choice: [],
  sorting: [],
  text: [],
  value_error: [],
  model: [],
  dynamics: ["model"],
  data: [],
  sheet: ["data"],
  inference: ["model", "dynamics", "data"],
  experiments: ["model", "dynamics", "data", "inference"],
  scenario: RESULTS,
  lesson: ["model", "data", "scenario", "sheet"],
  library: ["model", "data", "scenario", "lesson"],
  report: [...RESULTS, "scenario", "sheet"],
  jobs: ENGINE,
  worker: ["jobs"],
  app: ENGINE,
  cli: ENGINE,
  bin: [],
  lib: [],
};

/**
 * @param {string} file Its path inside src/.
 * @param {string} source
 * @returns {string[]}
 */
export function faultsIn(file, source) {
  const parts = file.replace(/(\/mod)?\.rs$/, "").split("/");
  const [layer] = parts;
  if (!MAY_USE[layer]) return [`${layer} has no place in the layers of scripts/lints/imports.js.`];
  const allowed = new Set([layer, ...BASE, ...MAY_USE[layer]]);
  const code = source.replace(/\/\/.*/g, "");
  // Enough of `super::` also leads to the root.
  const fromRoot = new RegExp(`(?:\\bcrate::|(?:super::){${parts.length}})(\\w+|\\{)`, "g");
  const used = new Set([...code.matchAll(fromRoot)].map((match) => match[1]));
  const faults = [...used]
    .filter((name) => !allowed.has(name))
    .map((name) =>
      name === "{" ? "Give each layer its own `use`." : `${layer} may not use ${name}.`,
    );

  const local = ["crate", "super", ...[...code.matchAll(/\bmod (\w+);/g)].map((match) => match[1])];
  const groups = [...code.matchAll(/^use (\w+)/gm)].map(([, root]) =>
    ["std", "core"].includes(root) ? 0 : local.includes(root) ? 2 : 1,
  );
  if (groups.some((group, index) => group < groups[index - 1])) {
    faults.push("Import the standard library first, then other crates, and then this one.");
  }
  return faults;
}

if (import.meta.url === pathToFileURL(process.argv[1]).href) {
  const files = readdirSync("src", { recursive: true, encoding: "utf8" });
  for (const file of files.filter((name) => name.endsWith(".rs"))) {
    for (const fault of faultsIn(file, readFileSync(join("src", file), "utf8"))) {
      console.error(`src/${file}: ${fault}`);
      process.exitCode = 1;
    }
  }
}
