// Gathers the lessons, the help and the glossary. The page reads the lessons, in src/lesson/file.rs.
import { readdirSync, readFileSync } from "node:fs";

/** @param {string} file */
const read = (file) => readFileSync(`content/${file}`, "utf8").replaceAll("\r", "");

/** Each heading of a file with the paragraph under it. @param {string} file */
function sections(file) {
  const [, ...blocks] = read(file).split("\n## ");
  return blocks.map((block) => {
    const [title, ...lines] = block.trim().split(/\n+/);
    return { title, text: lines.join(" ") };
  });
}

export function readContent() {
  const lessons = readdirSync("content/lessons")
    .filter((name) => !name.startsWith("."))
    .sort()
    .map((name) => ({ id: name.replace(/^\d+-|\.md$/g, ""), file: read(`lessons/${name}`) }));
  return { lessons, help: sections("help.md"), glossary: sections("glossary.md") };
}
