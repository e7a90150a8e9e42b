// A lecturer's own exercise: built, answered, handed in and collected.
import * as lab from "../lab.js";
import { EXERCISE, file, openFile, studentsLink, write } from "./exercises.js";

const { test, expect } = lab;

test("three steps are built, answered on a clean phone, and collected", async ({
  page,
  stranger,
}) => {
  await lab.open(page, "#/simulate?model=ricker&b=5&steps=40");
  await lab.press(page, "Share");
  await page.getByRole("checkbox", { name: "c", exact: true }).uncheck();
  await lab.choose(page, "Plot to lead with", "Cobweb");
  await page.getByText("Narrow a slider's range").click();
  await lab.type(page, "b to", 10);
  await lab.press(page, "Add this view as a step");
  await write(page, {
    "Title of the exercise": "Week <b>3</b>",
    "Title of the step": "The flip",
    Text: "Watch *closely* as $beta$ <img src=x> rises.",
    Question: "Where does it flip?",
  });
  await lab.choose(page, "Answered with", "A number");
  await write(page, { "Right number": "7.39", "Give or take": "0.2" });

  await lab.press(page, "Set up the next step");
  await lab.type(page, "b", 20);
  await lab.press(page, "Add this view as a step");
  await write(page, { "Title of the step": "Why", Question: "Explain it." });
  await lab.go(page, "Stability");
  await lab.press(page, "Add this view as a step");
  await write(page, { "Title of the step": "The push", Question: "Is it stable?" });
  await lab.choose(page, "Answered with", "A choice");
  await write(page, { "Choice 1": "Stable", "Choice 2": "Unstabel" });
  await page.getByLabel("Choice 2 is right").check();
  await write(page, { "Choice 2": "Unstable" });
  await lab.press(page, "Move step 3 up");
  expect(await lab.axeFindings(page)).toEqual([]);
  await lab.press(page, "Preview step 2");
  await expect(page.getByRole("region", { name: "Lesson" })).toContainText("The push");
  await lab.press(page, "Back to the editor");
  await lab.field(page, "Something to try").fill("Still being typed");
  await page.reload();
  await expect(lab.field(page, "Something to try")).toHaveValue("Still being typed");
  await expect(page.getByText("Answers in a link are not secret")).toBeVisible();

  const phone = await stranger(await studentsLink(page), lab.PHONE);
  const step = phone.getByRole("region", { name: "Lesson" });
  await expect(step).toContainText("Watch closely as β <img src=x> rises.");
  await expect(step.locator("em")).toHaveText("closely");
  await expect(phone.locator(".leading > .chart")).toHaveAttribute("data-chart", "cobweb");
  await expect(phone.getByLabel("b slider")).toHaveAttribute("max", "10");
  await phone.getByLabel("b slider").fill("7.5");
  for (const [answer, feedback] of [
    ["9", "Not quite"],
    ["seven", "Type one number"],
    ["7,5", "Right."],
  ]) {
    await lab.field(phone, "Your answer").fill(answer);
    await lab.press(phone, "Check");
    await expect(step.getByRole("status")).toContainText(feedback);
  }
  expect(await lab.axeFindings(phone)).toEqual([]);
  await lab.press(phone, "Next step");
  await phone.getByRole("radio", { name: "Stable", exact: true }).tap();
  await expect(step.getByRole("status")).toContainText("Not quite");
  await lab.press(phone, "Next step");
  await lab.field(phone, "Your answer").fill("=It <b>overshoots</b>");
  await phone.reload();
  await expect(lab.field(phone, "Your answer")).toHaveValue("=It <b>overshoots</b>");
  await lab.press(phone, "Finish");
  await lab.press(phone, "Save my work");
  await expect(phone.getByRole("alert")).toContainText("Type your name first");
  await lab.field(phone, "Your name").fill("Student 1");
  expect(await lab.axeFindings(phone)).toEqual([]);
  const handed = String(await lab.downloaded(phone, "Save my work"));
  await expect(lab.headline(phone)).toContainText("You have reached the end");

  await phone.setContent(handed);
  await expect(phone.locator("h1")).toHaveText("Week <b>3</b>");
  await expect(phone.locator("blockquote")).toHaveText([/^7,5/, /^Stable/, /<b>overshoots/]);
  const figures = await phone.locator("img").evaluateAll((all) => all.map((image) => image.src));
  expect(new Set(figures.filter((url) => url.length > 20_000)).size).toBe(3);
  await expect(phone.getByRole("link").first()).toHaveAttribute("href", /&b=7\.5&/);

  await lab.press(page, "Done");
  await lab.drop(page, [
    ["cut.html", handed.slice(0, 5_000)],
    ["one.html", handed],
    ["essay.md", "# My essay\n\nOn beetles."],
    ["one again.html", handed],
    ["two.html", handed.replaceAll("Student 1", "Student 2")],
  ]);
  await expect(page.getByRole("alert")).toContainText("“essay.md” was not read");
  await expect(page.getByRole("alert")).toContainText("“cut.html” was not read");
  const rows = await lab.cells(page, "Answers to Week <b>3</b>");
  expect(rows.map((row) => row.slice(0, 11).join("|"))).toEqual(
    [1, 2].map((n) => `Student ${n}|1|7,5|right|2|Open|Stable|wrong|1|Open|=It <b>overshoots</b>`),
  );
  const csv = await lab.downloaded(page, "Download Answers to Week <b>3</b> as CSV");
  expect(String(csv)).toMatch(/&b=7\.5&.*,'=It <b>overshoots/);
  expect(await lab.axeFindings(page)).toEqual([]);
});

test("an exercise travels as a file and in the backup", async ({ page, stranger, site }) => {
  await lab.open(page, "#/lessons");
  await openFile(page, EXERCISE.replace("Answer:", "Anwser:"));
  await expect(page.getByRole("alert")).toContainText("Line 15: Did you mean “Answer:”?");
  await openFile(page, EXERCISE);
  await lab.press(page, "Remove step 2");
  await lab.press(page, "Undo removing Windows");
  expect(String(await lab.downloaded(page, "Download its file"))).toBe(EXERCISE);
  await write(page, { Introduction: "x".repeat(40_000) });
  await expect(page.getByRole("alert")).toContainText("at most 40,000 characters");
  await expect(lab.field(page, "Introduction")).toHaveValue(/^x{40000}$/);
  await lab.go(page, "Data");
  const backup = await lab.downloaded(page, "Back up");

  const other = await stranger(`${site}#/data`);
  await other.getByLabel("Restore").setInputFiles(file("backup.json", backup));
  await expect(other.getByRole("alert")).toContainText("Restored 1 item");
  await lab.go(other, "Lessons");
  await lab.press(other, "Delete Week 3");
  await lab.press(other, "Undo deleting Week 3");
  await lab.press(other, "Week 3");
  expect(String(await lab.downloaded(other, "Download its file"))).toBe(EXERCISE);
});

test("a step is as it was left until it is restarted, even after its link is opened again", async ({
  page,
}) => {
  await lab.open(page, "#/lessons");
  await openFile(page, EXERCISE.replace("#/bifurcation", "#/stability"));
  const link = await studentsLink(page);
  await lab.open(page, link);
  await lab.type(page, "b", 8);
  await page.goto("about:blank");
  await lab.open(page, link);
  await lab.press(page, "Next step");
  await lab.press(page, "Previous step");
  await lab.go(page, "Data");
  await lab.press(page, "Back to it");
  await expect(lab.field(page, "b")).toHaveValue("8");
  await lab.press(page, "Restart this step");
  await expect(lab.field(page, "b")).toHaveValue("5");
});

test("without storage, answers and exercises last for the tab, and it says so", async ({
  page,
}) => {
  await page.addInitScript(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException("Full", "QuotaExceededError");
    };
  });
  await lab.open(page, "#/lessons");
  await openFile(page, EXERCISE);
  await expect(page.getByRole("alert")).toContainText("in this tab only");
  await lab.open(page, `${await studentsLink(page)}&page=2`);
  await lab.field(page, "Your answer").fill("Delay");
  await expect(page.getByText("A reload would lose your answers")).toBeVisible();
  await lab.press(page, "Finish");
  await expect(page.getByRole("alert")).toContainText("the answers to “Week 3”");
  await expect(page.getByText("Your answers are in this tab only")).toBeVisible();
  expect(await page.evaluate(lab.asksBeforeLeaving)).toBe(true);
  expect((await lab.cells(page, "Your answers"))[2][1]).toBe("Delay");
});
