import { readFileSync } from "node:fs";
import * as lab from "../lab.js";

const { test, expect } = lab;

test("from a census file to a shared bifurcation diagram", async ({ page, stranger }) => {
  await lab.fitHunt(page);
  await lab.choose(page, "Scale", "Log");
  const estimates = Object.fromEntries(await lab.cells(page, "Estimates"));
  expect(estimates).toEqual({
    b: "6.598",
    cel: "0.01209",
    cea: "0.01155",
    μl: "0.2055",
    cpa: "0.004700",
    μa: "0.007629",
  });
  expect((await lab.traces(page, "forecasts")).map((trace) => trace.name)).toContain(
    "One-step forecast",
  );

  await lab.choose(page, "Treatment", "manipulated, cₚₐ = 0.35, μₐ = 0.96");
  await page.getByLabel("With the fitted noise").uncheck();
  await lab.press(page, "Use these parameters");
  await lab.go(page, "Bifurcation");
  expect(Number(lab.keys(page).get("b"))).toBeCloseTo(6.5975, 3);
  const link = await lab.sharedLink(page);
  expect(link).not.toMatch(/data|hunt/);
  const ours = await lab.picture(page, "diagram");
  const other = await stranger(link);
  expect((await lab.picture(other, "diagram")) === ours).toBe(true);
  await expect(other.getByRole("alert")).toHaveCount(0);
  await lab.open(other, link.split("?")[0]);
  expect((await lab.picture(other, "diagram")) === ours).toBe(false);

  await page.reload();
  await lab.go(page, "Data");
  await expect(page.locator(".finding")).toContainText("30 cultures, 1,902 censuses");
});

test("the browser gives the bits that the native engine does", async ({ page }) => {
  for (const { link, last, sum } of JSON.parse(readFileSync("tests/fixtures/orbits.json"))) {
    await lab.open(page, `${link}&replicates=1${last.length > 1 ? "&portrait=L-P" : ""}`);
    const runs = (await lab.traces(page, "series")).filter((trace) => / run$/.test(trace.name));
    expect(runs.map((trace) => trace.y.at(-1))).toEqual(last);
    expect(runs.flatMap((trace) => trace.y).reduce((a, b) => a + b)).toBe(sum);
  }
});

test("a newcomer fits an example with no file", async ({ page }) => {
  await lab.open(page, "#/fit");
  await lab.press(page, "Try: Four cycling cultures (simulated)");
  await expect(lab.headline(page)).toHaveText(
    "The fit predicts that the numbers repeat every 2 steps: a 2-cycle",
  );
  await expect(lab.standing(page)).toHaveText(/^Sound/);
  await lab.choose(page, "Dataset", "One population (simulated)");
  await expect(lab.headline(page)).toHaveText("It cycles about every 2 steps");
});
