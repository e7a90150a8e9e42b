// Trunk's last step. Minifies the scripts and styles, and puts every file that the page loads in a
// folder named after its content, so that a page can never load a worker from another release.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, join, relative } from "node:path";

import { transformSync } from "esbuild";

import { readContent } from "./content.js";
import { notices } from "./notices.js";

const site = process.env.TRUNK_STAGING_DIR ?? "dist";
const assets = join(site, "assets");

/** Every file, those in inner folders too. @param {string} folder */
const filesIn = (folder) =>
  readdirSync(folder, { recursive: true, encoding: "utf8" })
    .map((name) => join(folder, name))
    .filter((file) => statSync(file).isFile())
    .sort();
/** Such as .DS_Store. @param {string} file */
const isHidden = (file) => basename(file).startsWith(".");

for (const file of filesIn(assets)) if (isHidden(file) || file.endsWith(".d.ts")) rmSync(file);
const sheets = filesIn("style")
  .filter((file) => !isHidden(file))
  .map((file) => readFileSync(file, "utf8"));
writeFileSync(join(assets, "style.css"), sheets.join("\n"));

writeFileSync(join(assets, "content.json"), JSON.stringify(readContent()));
writeFileSync(join(site, "THIRD-PARTY-NOTICES.txt"), notices());
writeFileSync(join(site, "LICENSE.txt"), readFileSync("LICENSE"));
const serviceWorker = readFileSync(join(assets, "workers/service-worker.js"), "utf8");
rmSync(join(assets, "workers/service-worker.js"));

for (const file of filesIn(assets).filter((path) => /(?<!\.min)\.(js|css)$/.test(path))) {
  const loader = file.endsWith(".css") ? "css" : "js";
  const options = /** @type {const} */ ({ loader, minify: true, target: "es2022" });
  writeFileSync(file, transformSync(readFileSync(file, "utf8"), options).code);
}

const page = readFileSync(join(site, "index.html"), "utf8").replace(/<!--.*?-->/gs, "");
const hash = createHash("sha256").update(page);
filesIn(assets).forEach((file) => hash.update(readFileSync(file)));
const folder = `assets-${hash.digest("hex").slice(0, 12)}`;
const files = JSON.stringify(filesIn(assets).map((file) => `${folder}/${relative(assets, file)}`));
writeFileSync(
  join(site, "service-worker.js"),
  serviceWorker.replace('"assets"', `"${folder}"`).replace("FILES = []", `FILES = ${files}`),
);
renameSync(assets, join(site, folder));
writeFileSync(join(site, "index.html"), page.replaceAll('"assets/', `"${folder}/`));
