// A student gets back to the exercise, the step, the view and the answers.
import { writeFileSync } from "node:fs";
import { serve } from "../../../scripts/static-server.js";
import * as lab from "../lab.js";
import { build, file, studentsLink, write } from "./exercises.js";

const { test, expect } = lab;
const guide = (page) => page.getByRole("region", { name: "Lesson" });

test("a lesson opens where it was left, and its first view outlasts a new answer", async ({
  page,
}) => {
  await lab.open(page, "#/lessons");
  await lab.press(page, "From one hump to chaos");
  await lab.type(page, "b", 8);
  await lab.press(page, "Next step");
  await lab.press(page, "All lessons");
  await lab.press(page, "From one hump to chaos");
  await expect(guide(page)).toContainText("step 2 of 3");
  await lab.press(page, "Previous step");
  await lab.field(page, "Your answer").fill("7");
  await lab.press(page, "All lessons");
  await lab.press(page, "From one hump to chaos");
  await expect(lab.field(page, "b")).toHaveValue("8");
});

test("a lecturer's exercise is listed, and its link and a backup lead back", async ({
  page,
  stranger,
  site,
}) => {
  await build(page);
  const link = await studentsLink(page);
  const student = await stranger(link);
  await lab.press(student, "All lessons");
  await lab.press(student, "Week 3");
  await lab.type(student, "b", 8);
  await lab.open(student, link);
  await expect(lab.field(student, "b")).toHaveValue("8");
  await lab.field(student, "Your answer").fill("7.4");
  await lab.press(student, "Next step");
  await student.goto("about:blank");
  await lab.open(student, link);
  await expect(lab.field(student, "b")).toHaveValue("8");
  await lab.press(student, "Go on from step 2");
  for (const button of ["Next step", "Finish", "Clear my answers"])
    await lab.press(student, button);
  await student.reload();
  await lab.settled(student);
  expect((await lab.cells(student, "Your answers"))[0][1]).toBe("");
  await lab.press(student, "Undo deleting the answers to “Week 3”");
  await lab.go(student, "Data");

  await write(page, { Introduction: "Corrected." });
  const corrected = await studentsLink(page);
  const laptop = await stranger(`${site}#/data`);
  const backup = await lab.downloaded(student, "Back up");
  await laptop.getByLabel("Restore").setInputFiles(file("backup.json", backup));
  await lab.go(laptop, "Lessons");
  await lab.press(laptop, "Week 3");
  expect((await lab.cells(laptop, "Your answers"))[0].slice(1, 3)).toEqual(["7.4", "right"]);
  await lab.open(laptop, corrected);
  await expect(lab.field(laptop, "Your answer")).toHaveValue("7.4");
});

test("answers go along out of a frame", async ({ page, browser, stranger }, info) => {
  await build(page);
  await lab.press(page, "Copy embed code");
  const code = await page.evaluate(() => navigator.clipboard.readText());
  writeFileSync(info.outputPath("index.html"), `<!doctype html><title>Course</title>${code}`);
  const [server, course] = [await serve(info.outputPath()), await browser.newPage()];
  await course.goto(server.url);
  const frame = course.frameLocator("iframe");
  await lab.field(frame, "Your answer").fill("7.4");
  await frame.getByRole("button", { name: "Next step" }).click();
  await frame.getByRole("radio", { name: "No" }).check();
  const out = frame.getByRole("link", { name: "Open in Beetle Lab" });
  const outside = await stranger(await out.evaluate((link) => link.href));
  await course.close();
  server.close();
  expect(outside.url()).not.toMatch(/lesson\.work|embed/);
  await outside.reload();
  await expect(outside.getByRole("radio", { name: "No" })).toBeChecked();
  await lab.press(outside, "Previous step");
  await expect(lab.field(outside, "Your answer")).toHaveValue("7.4");
});

test("the hand-in has every figure though the tab gets no frames, or says which it lacks", async ({
  page,
}) => {
  await build(page);
  await lab.open(page, `${await studentsLink(page)}&page=2`);
  await lab.press(page, "Finish");
  await lab.field(page, "Your name").fill("Student 1");
  await page.evaluate(() => {
    Object.defineProperty(document, "hidden", { value: true });
    window.requestAnimationFrame = () => 0;
  });
  const figures = async () =>
    String(await lab.downloaded(page, "Save my work")).split("<img").length - 1;
  expect(await figures()).toBe(3);
  await page.evaluate(() => {
    const { toImage } = window.Plotly;
    let calls = 0;
    window.Plotly.toImage = (...given) =>
      ++calls === 2 ? Promise.reject(new Error()) : toImage(...given);
  });
  expect(await figures()).toBe(2);
  await expect(page.getByRole("alert")).toContainText("no figure for step 2");
});
