import { readFileSync } from "node:fs";
import * as lab from "../lab.js";

const { test, expect } = lab;

async function sayCountsHaveError(page) {
  await page.getByRole("checkbox", { name: "My counts have error" }).check();
  await lab.settled(page);
}

const byName = async (page, table) =>
  Object.fromEntries((await lab.cells(page, table)).map(([name, ...rest]) => [name, rest]));

test("from redstart.csv to the estimates of Dennis et al., with the second mode", async ({
  page,
  stranger,
}) => {
  await lab.open(page, "#/data");
  await lab.addFile(page, lab.realFile("redstart.csv"));
  await lab.press(page, "Fit these data");
  await lab.choose(page, "Model to fit", "Gompertz");
  await sayCountsHaveError(page);
  await lab.choose(page, "The first census is", "From the model’s long run");
  const [estimates, noise, ties] = await Promise.all(
    ["Estimates", "Two kinds of noise", "Near ties"].map((table) => byName(page, table)),
  );
  expect([estimates.a[0], estimates.c[0]]).toEqual(["0.3929", "0.7934"]);
  expect([noise["σ"][3], noise["τ"][3]]).toEqual(["0.09726", "0.2315"]);
  expect(ties["Log-likelihood"]).toEqual(["−28.4959", "−28.5587"]);
  expect([ties.a[1], ties.c[1], ties["τ"][1]]).toEqual(["1.012", "0.4537", "0"]);
  await expect(lab.standing(page)).toContainText("another fit is nearly as good");
  expect((await lab.traces(page, "tau")).at(-1).x.length).toBeGreaterThan(10);

  await lab.type(page, "Steps to forecast", 5);
  const drawn = (await lab.traces(page, "forecasts")).map((trace) => trace.name);
  expect(drawn).toEqual(expect.arrayContaining(["95% band", "Counted", "90% band"]));
  const report = String(await lab.downloaded(page, "Download report"));
  expect(report).toMatch(/Two kinds of noise.*Near ties/s);

  const other = await stranger("#/data");
  await lab.addFile(other, lab.realFile("redstart.csv"));
  await lab.open(other, page.url());
  expect(await byName(other, "Near ties")).toEqual(ties);
});

test("a file of larvae and adults alone is fitted with its pupae hidden", async ({ page }) => {
  const lines = readFileSync(lab.realFile("FlourBeetle_LPA.csv"), "utf8").trim().split(/\r?\n/);
  const kept = lines.map((line) => [0, 1, 3, 7].map((column) => line.split(",")[column]).join());
  await lab.open(page, "#/data");
  await lab.addFile(page, lab.csv(kept.join("\n")));
  await lab.press(page, "Fit these data");
  await expect(page.locator(".finding")).toContainText("state-space likelihood");
  await expect(page.locator(".notes")).toContainText("Not counted, and so estimated: the pupae");
  await expect(lab.chart(page, "forecasts")).toContainText("Pupae, hidden");
  await expect(page.locator(".details")).toContainText(/particle filter\) gives \S+ ± /);
  for (const detail of ["Diagnostics", "Profiles"]) await lab.press(page, detail);
  await expect(lab.chart(page, "profile0").locator(".js-plotly-plot")).toBeVisible();
});

test("an ordinary fit of miscounted data suggests the error, and one click allows for it", async ({
  page,
}) => {
  await lab.open(page, "#/fit?model=ricker&data=simulated-miscounted&method=auto");
  const interval = async () => (await byName(page, "Estimates")).b.slice(1, 3).map(Number);
  expect((await interval())[1]).toBeLessThan(9);
  await lab.press(page, "Allow for counting error");
  const [low, high] = await interval();
  expect(low < 9 && high > 9).toBe(true);
  await expect(lab.headline(page)).toContainText("a cycle of 2 steps");

  await lab.choose(page, "Model to fit", "LPA (flour beetles)");
  await expect(lab.standing(page)).toContainText("with only one stage counted, this fit is expl");
});
