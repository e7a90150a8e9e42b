import * as lab from "../lab.js";

const { test, expect } = lab;

test("the lynx cycle, with the evidence, and under another model too", async ({ page }) => {
  await lab.fitFile(page, lab.realFile("lynx.csv"));
  await expect(lab.headline(page)).toContainText("It cycles about every 9.6 years");
  const menu = page.getByRole("combobox", { name: "Model to fit" });
  await expect(menu.locator("option:checked")).toHaveText("Automatic: Delayed Gompertz");

  await lab.press(page, "Periodogram");
  await lab.press(page, "Which model?");
  await page.reload();
  await lab.settled(page);
  await expect(page.getByText(/There is a rhythm beyond chance.* 9.[67] years/)).toBeVisible();
  expect(await lab.cells(page, "Models")).toHaveLength(14);
  expect(await lab.traces(page, "models")).toHaveLength(1 + 9);
  expect(await lab.axeFindings(page)).toEqual([]);

  await lab.choose(page, "Model to fit", "Ricker");
  await expect(lab.headline(page)).toContainText("It cycles about every 9.6 years");
  expect((await lab.cells(page, "Estimates")).map((row) => row[0])).toEqual(["b", "c"]);
  await lab.press(page, "Choose the model automatically");
  await expect(lab.standing(page)).toHaveText("Sound: no check failed");

  await lab.press(page, "Fix a parameter");
  await expect(menu.locator("option:checked")).toHaveText("Delayed Gompertz");
  await lab.choose(page, "Model to fit", "Automatic: the best that fits");
  expect(await lab.cells(page, "Estimates")).toHaveLength(3);
});

test("a walk has no parameters, and its line breaks at a missed census", async ({ page }) => {
  const counts = [50, 58, 55, 66, 80, 71, 78, 64, "", 52, 47, 55, 49, 41, 46, 54, 63, 60, 72, 69];
  const rows = counts.map((count, year) => `${2000 + year},${count}`);
  await lab.fitFile(page, lab.csv(["year,count", ...rows].join("\n")));
  await expect(lab.headline(page)).toContainText("No regulation is shown");
  const [observed] = await lab.traces(page, "forecasts");
  expect(observed.y.filter((count) => !Number.isFinite(count))).toHaveLength(1);
  await lab.press(page, "Use these parameters");
  expect(lab.keys(page).get("model")).toBe("walk");
  await lab.go(page, "Simulate");
  await expect(lab.headline(page)).toContainText("no level to return to");
  for (const view of ["Stability", "Bifurcation", "Basins", "Cycles", "Lattice"]) {
    await lab.go(page, view);
    await expect(lab.headline(page)).not.toBeEmpty();
  }
});

test("a model's example values do not pass for its fit", async ({ page }) => {
  await lab.open(page, "#/fit?v=1&data=example-ricker&method=auto&fit.model=auto");
  await lab.choose(page, "Model to fit", "Gompertz");
  await lab.go(page, "Simulate");
  await expect(page.getByRole("alert")).toContainText("This is not your fit");
  await lab.go(page, "Fit");
  await lab.press(page, "Use these parameters");
  await lab.go(page, "Simulate");
  await expect(page.getByText("This is not your fit")).toHaveCount(0);
});

test("on a phone, a saved fit shows its rank beside its AIC", async ({ stranger, site }) => {
  const link = "#/fit?v=1&data=simulated-rare&method=auto&fit.model=auto&detail=tests";
  const page = await stranger(site + link);
  await lab.press(page, "Save this fit");
  await lab.choose(page, "Model to fit", "Ricker");
  await page.setViewportSize(lab.PHONE.viewport);
  const row = page.getByRole("row", { name: /^Automatic model: / });
  await row.evaluate((element) => element.scrollIntoView({ block: "center" }));
  await expect(row.getByText("Not ranked")).toBeInViewport({ ratio: 1 });
  await expect(row.getByRole("button", { name: "Forget" })).toBeInViewport({ ratio: 1 });
  await expect(page.getByText("choose its model by name")).toBeVisible();
});
