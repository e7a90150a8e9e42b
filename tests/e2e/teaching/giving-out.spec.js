// Building an exercise without losing anything, and giving out links that work.
import { readFileSync } from "node:fs";
import { inflateSync } from "node:zlib";
import * as lab from "../lab.js";
import { build, openFile, studentsLink, write } from "./exercises.js";

const { test, expect } = lab;
const COUNTS = [42, 55, 61, 78, 70, 92, 88, 104, 97, 99, 110, 93, 118, 125];
const POND = lab.csv(`year,N\n${COUNTS.map((n, t) => `${2000 + t},${n}`).join("\n")}`, "pond.csv");
const card = (page) => page.getByRole("region", { name: "Give it to a class" });
const stepTitles = (page) => page.getByRole("region", { name: /^Step/ }).getByRole("heading");

/** How many datasets a link holds, inside its exercise or beside it. */
function copiesIn(link) {
  const packed = new URLSearchParams(link.split("?")[1]).get("lesson.text");
  return `${link} ${inflateSync(Buffer.from(packed, "base64url"))}`.split("packed=").length - 1;
}

test("data are in or out once for a whole exercise, and a dead step is named", async ({
  page,
  stranger,
}) => {
  await lab.fitFile(page, POND);
  await lab.press(page, "Share");
  await expect(page.getByText("It does not carry “pond”")).toBeVisible();
  await expect(page.getByText("Sliders to show")).toHaveCount(0);
  await lab.field(page, "Title").fill("Only the first");
  await lab.press(page, "Add this view as a step");
  for (const view of ["Simulate", "Data"]) {
    await lab.go(page, view);
    await lab.press(page, "Add this view as a step");
  }
  await expect(stepTitles(page)).toHaveText([/Only the first/, /^2.\s+Simulate/, /^3.\s+Data/]);
  await expect(card(page).getByRole("listitem")).toHaveText([
    /^Step 1 needs “pond”/,
    /^Step 3 needs/,
  ]);
  expect(copiesIn(await studentsLink(page))).toBe(0);
  await expect(page.getByRole("alert")).toContainText("Step 1 needs “pond”");

  await page.getByLabel("Include “pond” in the link, for steps 1 and 3").check();
  await expect(card(page)).toContainText("Every step opens in a new browser");
  await lab.press(page, "Share");
  await expect(card(page).getByRole("button").first()).toBeFocused();
  const link = await studentsLink(page);
  expect(copiesIn(link)).toBe(1);
  const student = await stranger(link);
  await expect(lab.standing(student)).toBeVisible();
  for (const button of ["Next step", "Next step"]) await lab.press(student, button);
  expect((await lab.traces(student, "census"))[0].y).toEqual(COUNTS);
  await lab.press(student, "Finish");
  await lab.field(student, "Your name").fill("Student 1");
  const handed = String(await lab.downloaded(student, "Save my work"));
  const view = handed.match(/href="([^"]*#\/data[^"]*)"/)[1].replaceAll("&amp;", "&");
  expect((await lab.traces(await stranger(view), "census"))[0].y).toEqual(COUNTS);

  await page.getByLabel("Include “pond”").uncheck();
  expect(copiesIn(await studentsLink(page))).toBe(0);
});

test("a tick under Share holds for a step, but only where the data are shown", async ({
  page,
  stranger,
}) => {
  await lab.open(page, "#/data");
  await lab.upload(page, POND);
  await lab.press(page, "Share");
  await lab.press(page, "Add this view as a step");
  await expect(page.getByRole("alert")).toContainText("Add the file to the library first");
  await lab.press(page, "Add to library");
  await page.getByLabel("Include “pond”").check();
  expect(await lab.sharedLink(page)).toContain("packed=");
  await lab.go(page, "Simulate");
  expect(await lab.sharedLink(page)).not.toMatch(/packed|pond/);
  await lab.go(page, "Data");
  await lab.press(page, "Share");
  await lab.press(page, "Add this view as a step");
  expect(copiesIn(await studentsLink(page))).toBe(1);
  await lab.go(page, "Data");
  await lab.type(page, "N, row 1", 40);
  await lab.type(page, "Name", "lake");
  await lab.press(page, "Back to the editor");
  await lab.press(page, "Update it");
  const link = await studentsLink(page);
  const student = await stranger(link);
  await expect(lab.headline(student)).toHaveText("lake");
  expect((await lab.traces(student, "census"))[0].y[0]).toBe(40);
});

test("data that only an exercise has outlast unticking, and a step its replacement", async ({
  page,
}) => {
  const backup = JSON.parse(readFileSync("tests/fixtures/backup-v3.json"));
  await lab.open(page, "#/lessons");
  await openFile(page, JSON.parse(backup.exercises[0].text).text);
  await page.getByLabel("Include “pond”").uncheck();
  await expect(card(page)).toContainText("not in your library");
  await lab.go(page, "Data");
  await page.getByText("Recently deleted (1)").click();
  await lab.press(page, "Undo deleting the dataset “pond”");
  await lab.press(page, "Back to the editor");
  await page.getByLabel("Include “pond”").check();
  await lab.go(page, "Simulate");
  await lab.press(page, "Use it for step 1");
  await page.getByText("Recently deleted (1)").click();
  await lab.press(page, "Undo deleting the step “Pond: Look”");
  await expect(stepTitles(page)).toHaveText([/Look Data/, /Look Simulate/]);
  await lab.press(page, "Set up the next step");
  await expect(page.getByRole("button", { name: /^Use it for/ })).toHaveCount(0);
});

test("nothing typed in the builder is lost", async ({ page }) => {
  await build(page);
  await lab.press(page, "Edit step 2");
  await lab.press(page, "Add a choice");
  await page.keyboard.type("Perhaps");
  await write(page, { "Choice 2": "Not all" });
  await lab.choose(page, "Answered with", "A number");
  await write(page, { "Right number": "3" });
  await lab.choose(page, "Answered with", "A choice");
  await lab.field(page, "Text").pressSequentially("Half a thought");
  await page.goBack();
  const text = String(await lab.downloaded(page, "Download its file"));
  expect(text).toContain("Choice: Yes\n\nRight choice: Not all\n\nChoice: Perhaps");
  expect(text).toContain("Half a thought");

  await page.getByRole("button", { name: "Move step 1 down" }).press("Enter");
  await expect(page.getByRole("button", { name: "Move step 2 down" })).toBeFocused();
  await page.getByRole("button", { name: "Remove step 1" }).dblclick();
  await expect(stepTitles(page)).toHaveText([/first flip/, /Why/]);
  await lab.press(page, "Remove step 2");
  await page.reload();
  await page.getByText("Recently deleted (2)").click();
  for (const name of ["Why", "Windows"])
    await lab.press(page, `Undo deleting the step “Week 3: ${name}”`);
  await expect(stepTitles(page)).toHaveText([/Windows/, /first flip/, /Why/]);
});

test("a preview keeps no answers, and the arrow keys make no tries", async ({ page }) => {
  await build(page);
  await lab.press(page, "Preview step 2");
  await page.getByRole("radio", { name: "No" }).check();
  await expect(page.getByText("Right.")).toBeVisible();
  await lab.press(page, "Back to the editor");
  await lab.open(page, `${await studentsLink(page)}&page=1`);
  await expect(page.getByRole("radio", { checked: true })).toHaveCount(0);
  await page.getByRole("radio", { name: "Yes" }).focus();
  for (const key of ["ArrowDown", "ArrowDown", "ArrowDown"]) await page.keyboard.press(key);
  await expect(page.getByText("Right.")).toHaveCount(0);
  await page.keyboard.press("Enter");
  await expect(page.getByText("Right.")).toBeVisible();
  expect(await page.evaluate(() => JSON.stringify(localStorage))).toMatch(/No\\",\\"tries\\":1/);
});

test("a title goes with the model, and can be closed", async ({ page }) => {
  const title = page.getByRole("heading", { name: "Fig. 2" });
  await lab.open(page, "#/simulate?portrait=L-A&title=Fig.%202");
  await lab.type(page, "b", 9);
  await lab.press(page, "Close the note");
  await expect(title).toHaveCount(0);
  await page.goBack();
  await expect(title).toBeVisible();
  await lab.choose(page, "Model", "Ricker");
  expect(String(await lab.downloaded(page, "Save the plot as SVG"))).not.toContain("Fig. 2");
});
