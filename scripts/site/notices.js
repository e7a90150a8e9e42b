// The licences of everything that is compiled into the site or shipped with it.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join } from "node:path";

/**
 * @typedef {{ name: string, version: string, license: string | null, manifest_path: string }} Crate
 */

/** @returns {string} */
export function notices() {
  const flags =
    "metadata --format-version 1 --locked --all-features --filter-platform wasm32-unknown-unknown";
  /** @type {Crate[]} */
  const crates = JSON.parse(
    execFileSync("cargo", flags.split(" "), { encoding: "utf8", maxBuffer: 1 << 28 }),
  ).packages;
  const works = crates.map((crate) => [
    `${crate.name} ${crate.version} (${crate.license})`,
    dirname(crate.manifest_path),
  ]);
  works.push(["plotly.js (MIT)", "node_modules/plotly.js-basic-dist-min"]);
  works.push(["STIX Two Math 2.12, in subsets (OFL-1.1)", "public/fonts"]);
  /** @type {Map<string, string[]>} */
  const users = new Map();
  for (const [name, folder] of works) {
    const files = readdirSync(folder)
      .filter((file) => /^(licen[cs]e|copying|notice)/i.test(file))
      .map((file) => join(folder, file));
    const texts = files
      .filter((file) => statSync(file).isFile())
      .map((file) => readFileSync(file, "utf8").trim());
    for (const text of texts.length
      ? texts
      : ["Under the licence named, with no text in the package."]) {
      users.set(text, [...(users.get(text) ?? []), name]);
    }
  }
  const blocks = [...users].map(([text, names]) => `${names.join("\n")}\n\n${text}\n`);
  return ["Beetle Lab is built with the following works.\n", ...blocks].join(
    `\n${"=".repeat(78)}\n\n`,
  );
}
