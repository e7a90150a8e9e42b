// Gathers the texts of content/. The page itself reads the lessons, in src/lesson/file.rs.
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

/** Each paper with its figures, whose paragraphs begin "Link:", "See:" and so on. */
function papers() {
  const unwrapped = (/** @type {string} */ text) => text.trim().replaceAll("\n", " ");
  const figure = (/** @type {string} */ block) => {
    const [title, ...rest] = block.trim().split(/\n(?=[A-Z][a-z]+: )/);
    const fields = rest.map((field) => field.split(/: (.*)/s));
    const named = fields.map(([name, text]) => [name.toLowerCase(), unwrapped(text)]);
    return { title: title.trim(), ...Object.fromEntries(named) };
  };
  const [, ...blocks] = read("papers.md").split("\n## ");
  return blocks.map((block) => {
    const [head, ...figures] = block.split("\n### ");
    const [title, text] = head.split("\n\n");
    const pictured = figures.map(figure).map((entry) => {
      const words = `${title.split(":")[0]} ${entry.title.split(":")[0]}`.toLowerCase();
      return { ...entry, picture: `papers/${words.replace(/[^a-z0-9]+/g, "-")}.webp` };
    });
    return { title, text: unwrapped(text), figures: pictured };
  });
}

export function readContent() {
  const lessons = readdirSync("content/lessons")
    .filter((name) => !name.startsWith("."))
    .sort()
    .map((name) => ({ id: name.replace(/^\d+-|\.md$/g, ""), file: read(`lessons/${name}`) }));
  return {
    lessons,
    papers: papers(),
    help: sections("help.md"),
    glossary: sections("glossary.md"),
  };
}
