// From a fit to a decision.
import * as lab from "../lab.js";

const { test, expect } = lab;
const RICKER = "#/fit?v=1&model=ricker&data=example-ricker";
const replies = (page) => page.locator("main .conclusion");

async function ask(page, question) {
  await page.locator("summary", { hasText: question }).click();
  await lab.settled(page);
}

test("from the grizzlies' file to a saved table of risks by year", async ({ page }) => {
  await lab.fitFile(page, lab.realFile("grizzly.csv"));
  await expect(lab.chart(page, "risk")).toHaveCount(0);
  await lab.choose(page, "Model to fit", "Density-independent");
  await lab.choose(page, "Method", "Maximum likelihood");
  await ask(page, "Will it fall this low?");
  await lab.type(page, "Falls to (a count), or by (%)", 20);
  await lab.type(page, "Within steps", 50);
  await lab.type(page, "Animals added each step", "-2");
  await expect(replies(page)).toContainText("from 99 to 20 or fewer within 50 years");
  const saved = String(await lab.downloaded(page, "Download Risk as CSV"));
  const [header, ...rows] = saved.trim().split(/\r?\n/);
  expect(header).toMatch(/^Year,Risk,Low,High,"Risk, removing 2"/);
  expect(rows).toHaveLength(50);
  const [year, risk, , high, removing] = rows[49].split(",").map(Number);
  expect(year).toBe(2047);
  expect(Math.abs(risk - 0.026)).toBeLessThan(0.008);
  expect(Math.abs(high - 0.24)).toBeLessThan(0.1);
  expect(removing).toBeGreaterThan(risk);
  await page.reload();
  await lab.settled(page);
  expect(String(await lab.downloaded(page, "Download Risk as CSV"))).toBe(saved);
});

test("every answer has a picture, and a part of the report", async ({ page }) => {
  const others = ["risk", "harvest", "skill", "plan"];
  await lab.open(page, `${RICKER}&ahead=5${others.map((id) => `&next.ask=${id}`).join("")}`);
  for (const id of ["future", ...others])
    expect((await lab.traces(page, id)).length, id).toBeGreaterThan(1);
  const sentences = await replies(page).allTextContents();
  const report = String(await lab.downloaded(page, "Download report")).replace(/<.*?>/g, "");
  expect(sentences).toHaveLength(5);
  sentences.forEach((sentence) => expect(report).toContain(sentence));
  const forecasts = String(await lab.downloaded(page, "All forecasts as CSV"));
  expect(forecasts.trim().split("\n").at(-1)).toMatch(/^1,55,N,,\d.*\d$/m);
  expect(await lab.axeFindings(page)).toEqual([]);
});

test("one worker gives the answer that several do", async ({ page, browser, site }) => {
  const link = `${RICKER}&next.ask=risk&risk.to=95%25`;
  await lab.open(page, link);
  const context = await browser.newContext({ baseURL: site });
  await context.addInitScript(() =>
    Object.defineProperty(navigator, "hardwareConcurrency", { value: 1 }),
  );
  const alone = await context.newPage();
  await lab.open(alone, link);
  expect(await lab.cells(page, "Risk")).toHaveLength(20);
  expect(await lab.cells(alone, "Risk")).toEqual(await lab.cells(page, "Risk"));
  await context.close();
});

test("a question that cannot be answered says why", async ({ page }) => {
  await lab.open(page, `${RICKER}&next.ask=risk&risk.to=5000`);
  await expect(page.locator(".next").getByRole("alert")).toContainText("below the last count");
});

test("a plan from the sliders needs noise, and can be cancelled", async ({ page }) => {
  await lab.open(page, "#/experiments?v=1&model=ricker&experiment=plan");
  await expect(page.getByRole("alert")).toContainText("A plan needs noise");
  await lab.open(page, "#/experiments?v=1&model=ricker&noise=log&experiment=plan&plan.change=b");
  await expect(replies(page)).toContainText("the chance of finding that difference");
  await lab.field(page, "Cultures").fill("97,98,99,100");
  await lab.field(page, "Cultures").press("Enter");
  await page.getByRole("button", { name: "Cancel" }).click();
  await expect(page.getByText("Cancelled.")).toBeVisible();
});

test("a plot's table names the two edges of a band", async ({ page }) => {
  await lab.open(page, `${RICKER}&ahead=3`);
  const figure = page.locator(".figure", { has: lab.chart(page, "forecasts") });
  const saved = String(await lab.downloaded(page, /CSV/, figure));
  const edge = (name) =>
    [...saved.matchAll(new RegExp(`90% band: ${name}".*,(.+)`, "g"))].map((row) => Number(row[1]));
  const [low, high] = [edge("low"), edge("high").toReversed()];
  expect(low).toHaveLength(4);
  for (const step of [1, 2, 3]) expect(low[step]).toBeLessThan(high[step]);
});
