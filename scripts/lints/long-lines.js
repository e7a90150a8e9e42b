// Exits 1 if a line of Rust or CSS in the given folders passes 100 columns. rustfmt leaves long
// lines in macros, strings and comments alone.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const WIDEST = 100;

for (const folder of process.argv.slice(2)) {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" });
  for (const file of names.filter((name) => /\.(rs|css)$/.test(name))) {
    readFileSync(join(folder, file), "utf8")
      .split("\n")
      .forEach((line, index) => {
        if ([...line].length <= WIDEST) return;
        console.error(`${join(folder, file)}:${index + 1} passes ${WIDEST} columns.`);
        process.exitCode = 1;
      });
  }
}
