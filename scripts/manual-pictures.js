// Retakes the pictures of docs/walks.md and the README, by doing each walk in a built site.
// Usage: node scripts/manual-pictures.js [SITE-FOLDER]
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "@playwright/test";
import { CHROMIUM, findBrowser } from "./browsers.js";
import { serve } from "./static-server.js";

/** @typedef {import("@playwright/test").Page} Page */
/** @typedef {import("@playwright/test").Locator} Locator */

const ROOT = join(dirname(fileURLToPath(import.meta.url)), "..");
const DOCS = join(ROOT, "docs");
/** Wide enough for the row of views. */
const VIEWPORT = { width: 1360, height: 860 };
/** Pixels of the page that are kept around what a picture shows. */
const MARGIN = 8;
/** One piece of work can start another a frame or two after it ends. */
const QUIET_FRAMES = 12;

const site = await serve(process.argv[2] ?? join(ROOT, "dist"));
const browser = await chromium.launch({
  ...CHROMIUM,
  executablePath: findBrowser("chromium_shell") ?? CHROMIUM.executablePath,
});

/** Waits until the page has nothing left to compute or draw. @param {Page} page */
async function settled(page) {
  await page.locator("main").waitFor();
  await page.evaluate(async (frames) => {
    for (let quiet = 0; quiet < frames;) {
      await new Promise(requestAnimationFrame);
      quiet = document.querySelector("[aria-busy], .loading") ? 0 : quiet + 1;
    }
  }, QUIET_FRAMES);
}

/** A first visit, with nothing stored. @param {string} link */
async function visit(link) {
  const page = await browser.newPage({
    viewport: VIEWPORT,
    serviceWorkers: "block",
    permissions: ["clipboard-read", "clipboard-write"],
  });
  await page.goto(new URL(link, site.url).href);
  await settled(page);
  return page;
}

/** @param {Page} page @param {string} name */
async function press(page, name) {
  await page.getByRole("button", { name, exact: true }).click();
  await settled(page);
}

/** @param {Page} page @param {string} name @param {string} text */
async function type(page, name, text) {
  const field = page.getByRole("textbox", { name, exact: true }).last();
  await field.fill(text);
  await field.blur();
  await settled(page);
}

/** @param {Page} page @param {string} name @param {string} label */
async function choose(page, name, label) {
  await page.getByRole("combobox", { name, exact: true }).selectOption({ label });
  await settled(page);
}

/** Opens a question of What next?, and returns it. @param {Page} page @param {string} question */
async function ask(page, question) {
  const summary = page.locator("summary", { hasText: question });
  await summary.click();
  await settled(page);
  return summary.locator("..");
}

/** The card that holds something. @param {Locator} content */
const cardOf = (content) =>
  content.first().locator("xpath=ancestor::*[contains(@class,'card')][1]");

/**
 * Saves the least rectangle that holds all the parts.
 * @param {Page} page @param {string} name @param {Locator[]} parts
 */
async function picture(page, name, ...parts) {
  await page.mouse.move(0, 0);
  for (const part of parts) await part.scrollIntoViewIfNeeded();
  await settled(page);
  await page.evaluate(() => scrollTo(0, 0));
  const boxes = [];
  for (const part of parts) {
    boxes.push(await part.evaluate((element) => element.getBoundingClientRect().toJSON()));
  }
  const x = Math.min(...boxes.map((box) => box.left)) - MARGIN;
  const y = Math.min(...boxes.map((box) => box.top)) - MARGIN;
  const width = Math.max(...boxes.map((box) => box.right)) + MARGIN - x;
  const height = Math.max(...boxes.map((box) => box.bottom)) + MARGIN - y;
  const path = join(DOCS, "pictures", `${name}.png`);
  await page.screenshot({ path, fullPage: true, clip: { x, y, width, height } });
}

async function readme() {
  const page = await visit("#/bifurcation?v=1");
  await page.screenshot({ path: join(DOCS, "screenshot.png") });
  await page.close();
}

async function beetleExperiment() {
  const page = await visit("#/data");
  await press(page, "A route to chaos (simulated)");
  await press(page, "Fit these data");
  const regimes = cardOf(page.getByRole("table", { name: "What each treatment does" }));
  await picture(page, "experiment-fit", page.locator("h1"), regimes);

  await choose(page, "Treatment", "manipulated, cₚₐ = 0.35, μₐ = 0.96");
  await page.getByLabel("With the fitted noise").uncheck();
  await press(page, "Use these parameters");
  await page.getByRole("link", { name: "Bifurcation", exact: true }).first().click();
  await page.getByLabel("Mark the dataset's counts").check();
  await settled(page);
  await picture(page, "experiment-diagram", cardOf(page.locator("[data-chart=diagram]")));
  await page.close();
}

async function fieldSeries() {
  const counts = readFileSync(join(DOCS, "walks.md"), "utf8").match(/```csv\n([^`]+)```/)?.[1];
  if (!counts) throw new Error("docs/walks.md has no block of CSV");
  const page = await visit("#/data");
  const file = { name: "made-up-owls.csv", mimeType: "text/csv", buffer: Buffer.from(counts) };
  await page.getByLabel("Choose a file").setInputFiles(file);
  await press(page, "Add to library");
  await press(page, "Fit these data");
  await ask(page, "Where will the count be?");
  await picture(page, "field-forecast", page.locator("h1"), cardOf(page.locator("main .chart")));

  const risk = await ask(page, "Will it fall this low?");
  await type(page, "Falls to (a count), or by (%)", "30");
  await type(page, "Within steps", "10");
  await picture(
    page,
    "field-risk",
    risk.locator("summary").first(),
    cardOf(risk.locator(".chart")),
  );
  await page.close();
}

async function aClass() {
  const page = await visit("#/simulate?v=1");
  await choose(page, "Model", "Ricker");
  await type(page, "b", "5");
  await type(page, "Steps", "40");
  await press(page, "Share");
  await choose(page, "Plot to lead with", "Cobweb");
  await page.getByRole("checkbox", { name: "c", exact: true }).uncheck();
  await page.getByText("Narrow a slider's range").click();
  await type(page, "b to", "12");
  await press(page, "Add this view as a step");
  await type(page, "Title of the exercise", "Boom and bust");
  await type(page, "Title of the step", "The first cycle");
  await type(page, "Something to try", "Raise $b$ slowly.");
  await type(page, "Question", "At what $b$ does the population stop settling?");
  await choose(page, "Answered with", "A number");
  await type(page, "Right number", "7.39");
  await type(page, "Give or take", "0.25");
  await press(page, "Copy the link for students");
  const link = await page.evaluate(() => navigator.clipboard.readText());

  const handIns = [];
  for (const [name, answer] of [
    ["Made-up student A", "9"],
    ["Made-up student B", "7.5"],
  ]) {
    const student = await visit(link);
    await type(student, "b", answer);
    await type(student, "Your answer", answer);
    await press(student, "Check");
    if (handIns.length) {
      const step = student.getByRole("region", { name: "Lesson" });
      await picture(student, "class-step", step, cardOf(student.locator("[data-chart=cobweb]")));
    }
    await press(student, "Finish");
    await type(student, "Your name", name);
    const download = student.waitForEvent("download");
    await press(student, "Save my work");
    const buffer = readFileSync(await (await download).path());
    handIns.push({ name: `${name}.html`, mimeType: "text/html", buffer });
    await student.close();
  }

  await press(page, "Done");
  await page.getByLabel("Choose their files").setInputFiles(handIns);
  await picture(page, "class-answers", cardOf(page.getByRole("table", { name: "Answers to" })));
  await page.close();
}

try {
  await Promise.all([readme(), beetleExperiment(), fieldSeries(), aClass()]);
} finally {
  await browser.close();
  site.close();
}
