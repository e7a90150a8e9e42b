// What the tests of a lecturer's own exercises share.
import { readFileSync } from "node:fs";
import * as lab from "../lab.js";

export const EXERCISE = readFileSync("tests/fixtures/exercise.md", "utf8");
export const file = (name, text) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });

export async function write(page, fields) {
  for (const [name, text] of Object.entries(fields)) {
    await lab.field(page, name).fill(text);
    await lab.field(page, name).blur();
  }
}

export async function openFile(page, text) {
  await page.getByLabel("Open an exercise's file").setInputFiles(file("week.md", text));
  await lab.settled(page);
}

export async function studentsLink(page) {
  await lab.press(page, "Copy the link for students");
  return page.evaluate(() => navigator.clipboard.readText());
}

/** Opens the builder on the three steps of the fixture, none of which is slow to draw. */
export async function build(page) {
  await lab.open(page, "#/lessons");
  await openFile(page, EXERCISE.replace("#/bifurcation", "#/stability"));
}
