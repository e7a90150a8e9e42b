import { readFileSync } from "node:fs";
import * as lab from "../lab.js";

const { test, expect } = lab;
const MANY_ZEROS = "tests/fixtures/cases/columns/many-zeros.csv";

const estimates = async (page) => Object.fromEntries(await lab.cells(page, "Estimates"));

test("hunt.csv with nothing changed is fitted right, with a caution", async ({ page }) => {
  await page.setViewportSize({ width: 1366, height: 768 });
  await lab.open(page, "#/fit");
  const dataTransfer = await page.evaluateHandle(
    (text) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], "hunt.csv"));
      return transfer;
    },
    readFileSync(lab.realFile("hunt.csv"), "utf8"),
  );
  await page.dispatchEvent("main", "drop", { dataTransfer });
  await lab.press(page, "Add to library");
  await page.evaluate(() => {
    window.headlines = new Set();
    const note = () => window.headlines.add(document.querySelector("main .finding")?.textContent);
    new MutationObserver(note).observe(document.body, {
      subtree: true,
      childList: true,
      characterData: true,
    });
  });
  await lab.press(page, "Fit these data");

  expect(await estimates(page)).toMatchObject({ b: "9.499", "μa (dead not counted)": "0.9608" });
  await expect(lab.standing(page)).toContainText(/^Caution/);
  await expect(page.locator(".finding")).toContainText("square-root form");
  const [best] = await lab.cells(page, "Forms of noise");
  expect([best[0], best.at(-1)]).toEqual(["Square root", "Best"]);
  expect(["method", "fit.model"].map((key) => lab.keys(page).get(key))).toEqual(["auto", "auto"]);
  const headlines = await page.evaluate(() => [...window.headlines]);
  expect(headlines.join()).toContain("Not checked yet");
  expect(headlines.join()).not.toContain("Sound");
  await expect(page.getByRole("slider")).toHaveCount(0);
});

test("an unreliable fit names no regime, and one click mends it", async ({ page, context }) => {
  await lab.fitFile(page, MANY_ZEROS);
  await lab.choose(page, "Method", "Maximum likelihood");
  await expect(lab.standing(page)).toHaveText(/^Unreliable: the answer hangs on the rule/);
  await expect(lab.headline(page)).not.toHaveText(/equilibrium|cycle|chaos/i);
  const report = await context.newPage();
  await report.setContent(String(await lab.downloaded(page, "Download report")));
  await expect(report.locator("p").first()).toContainText(/Unreliable: the answer hangs/);
  await expect(report.locator("p").nth(1)).toContainText("119 zeros");
  await report.close();

  await lab.press(page, "Use the automatic method");
  await expect(lab.headline(page)).toHaveText(
    "The fit predicts that the numbers repeat every 2 steps: a 2-cycle",
  );
  await expect(lab.standing(page)).toHaveText(/^Sound/);
  expect((await estimates(page)).b).toBe("4.441");
});

test("each form of whole counts has profiles, forecasts and its own noise", async ({ page }) => {
  await lab.fitFile(page, MANY_ZEROS);
  await lab.choose(page, "Method", "Whole-count likelihood");
  await lab.type(page, "Steps to forecast", 6);
  await lab.press(page, "Profiles");
  for (const [form, noise, key] of [
    ["Log", "log", "sigma_log"],
    ["Square root", "sqrt", "sigma_sqrt"],
    ["Negative binomial", "negative-binomial", "noise.dispersion"],
  ]) {
    await lab.choose(page, "Form", form);
    expect((await lab.traces(page, "profile0"))[1].x.length).toBeGreaterThan(20);
    expect((await lab.traces(page, "forecasts")).map((trace) => trace.name)).toContain("90% band");
    await lab.press(page, "Use these parameters");
    expect([lab.keys(page).get("noise"), lab.keys(page).has(key)]).toEqual([noise, true]);
  }
  await lab.go(page, "Simulate");
  const runs = (await lab.traces(page, "series")).filter((trace) => / run$/.test(trace.name));
  expect(runs[0].y.every(Number.isInteger)).toBe(true);
});

test("one click ranks the models of one count", async ({ page }) => {
  await lab.fitFile(page, lab.realFile("parus.csv"));
  await lab.press(page, "Compare models");
  await expect(page.getByText(/^Random walk with counting error leads/)).toBeInViewport();
  const rows = await lab.cells(page, "Models");
  expect(rows).toHaveLength(14);
  await page.reload();
  await lab.settled(page);
  await page
    .getByRole("row", { name: /^Gompertz \d/ })
    .getByRole("button")
    .click();
  await lab.settled(page);
  expect((await estimates(page)).a).toBe("4.920");
  await lab.press(page, "Tests and AIC");
  expect((await lab.cells(page, "Likelihood-ratio tests")).at(-1)[2]).toBe("−4.28");
});

test("a template is fitted far outside its slider's range", async ({ page }) => {
  await lab.fitFile(page, "tests/fixtures/cases/columns/salmon.csv");
  await lab.choose(page, "Model to fit", "Your own model");
  await lab.choose(page, "Template", "Beverton–Holt");
  expect((await estimates(page)).R).toBe("4.548");
});

test("groups come from a column of the file", async ({ page }) => {
  const row = (_, i) => {
    const [flour, b] = i % 2 ? ["rye", 6] : ["wheat", 3];
    const animals = 100 + 50 * i;
    return `${i},${flour},${animals},${b * animals * Math.exp(-0.001 * animals)}`;
  };
  const text = ["jar,flour,N,N_next", ...Array.from({ length: 30 }, row)].join("\n");
  await lab.fitFile(page, lab.csv(text));
  await page.getByText("Groups, Σ and defaults").click();
  await lab.choose(page, "Groups from a column", "flour");
  await page.getByRole("checkbox", { name: "b", exact: true }).check();
  await lab.settled(page);
  expect(await estimates(page)).toMatchObject({ "b (rye)": "6.000", "b (wheat)": "3.000" });
});

test("a link with no method, or with the old name of a detail, means what it did", async ({
  page,
}) => {
  await lab.open(page, "#/fit?v=1&data=example-cycles&detail=forecasts");
  await expect(page.locator(".finding")).toContainText("maximum likelihood on the log scale");
  await expect(page.getByRole("alert")).toHaveCount(0);
});

test("a check that the counts are too few for is listed as not made", async ({ page }) => {
  await lab.open(page, "#/fit?data=example-ricker&method=auto&last=14");
  const reasons = page.getByRole("region", { name: "Reasons" });
  await expect(reasons).toContainText("Not checked: whether the early and late censuses follow");
  await lab.open(page, "#/fit?data=example-ricker&method=auto");
  await expect(page.locator("main")).not.toContainText("Not checked");
});
