// The download of a ready-built tool, from a folder that stands in for its makers' site.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";

/** What is printed when version 1.0 of a made-up tool is installed. */
function install({ version = "1.0", archive = "tool.tar.gz", isTampered = false }) {
  const folder = mkdtempSync(join(tmpdir(), "beetlelab-"));
  mkdirSync(join(folder, "release"));
  writeFileSync(join(folder, "release/made-up"), `#!/bin/sh\necho made-up ${version}\n`);
  execFileSync("tar", ["-czf", "tool.tar.gz", "release"], { cwd: folder });
  const bytes = isTampered ? "other" : readFileSync(join(folder, "tool.tar.gz"));
  const script = `
    set -euo pipefail
    source scripts/env.sh
    source scripts/tools.sh
    say() { echo "$*"; }
    cargo() { echo "built from source"; }
    pinned_archive() { echo ${archive} ${createHash("sha256").update(bytes).digest("hex")}; }
    install_tool made-up 1.0 from_makers made-up
    made-up --version 2>/dev/null || echo absent`;
  const env = {
    ...process.env,
    BEETLELAB_CACHE: folder,
    BEETLELAB_RELEASES: pathToFileURL(folder),
  };
  try {
    return execFileSync("bash", ["-c", script], { env, encoding: "utf8" });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const onLinux = { skip: process.platform !== "linux" && "archives are pinned only for Linux" };

test("an archive with the pinned checksum is installed, and nothing is built", onLinux, () => {
  assert.match(install({}), /tools\nmade-up 1\.0\n$/);
});

test("an archive with another checksum is refused", onLinux, () => {
  assert.match(install({ isTampered: true }), /pinned checksum.*built from source\nabsent/s);
});

test("a download that fails, or is another version, gives way to a build", onLinux, () => {
  assert.match(install({ archive: "missing.tar.gz" }), /built from source\nabsent/);
  assert.match(install({ version: "0.9" }), /built from source\nabsent/);
});
