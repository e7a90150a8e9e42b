import assert from "node:assert/strict";
import { readdirSync, statSync } from "node:fs";
import { test } from "node:test";
import { readContent } from "../../scripts/site/content.js";

const files = readdirSync("public/papers")
  .filter((name) => !name.startsWith("."))
  .map((name) => `papers/${name}`);

test("each entry of the papers has a picture of its own, and none is left over", () => {
  const named = readContent().papers.flatMap((paper) => paper.figures.map((one) => one.picture));
  assert.deepEqual(files.toSorted(), named.toSorted());
});

test("the pictures, which are all stored for use offline, take at most 250 kB", () => {
  const bytes = files.reduce((sum, file) => sum + statSync(`public/${file}`).size, 0);
  assert.ok(bytes <= 250_000, `${bytes} bytes`);
});
