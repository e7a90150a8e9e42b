import * as lab from "../lab.js";

const { test, expect } = lab;

test("culture 13 has the episodes of King et al.'s Fig. 2, and culture 7 its fly-by", async ({
  page,
}) => {
  await lab.open(page, "#/data?portrait=L-A");
  await lab.addFile(page, lab.realFile("hunt.csv"));
  await lab.go(page, "Cycles");
  await lab.choose(page, "Series", "hunt");
  await lab.choose(page, "Culture", "13");
  expect(Object.fromEntries(await lab.cells(page, "Episodes"))).toEqual({
    "Saddle 11-cycle": "weeks 22–52, weeks 128–136, weeks 348–356",
    "Saddle equilibrium": "none",
    "Lattice 8-cycle": "weeks 34–48, weeks 116–134",
    "Lattice 6-cycle": "weeks 52–90, weeks 212–324",
    "Lattice 3-cycle": "weeks 154–172",
  });
  await lab.go(page, "Stability");
  await lab.choose(page, "Culture", "7");
  await expect(lab.headline(page)).toContainText(/^Culture 7 had cpa = 0.05, but .* 0.35\./);
  await lab.press(page, "Use its file’s values");
  await expect(lab.headline(page)).toContainText("Not at culture 7’s fitted values");
  await expect(lab.headline(page)).toContainText("spiral saddle");
  await expect(page.locator(".finding")).toContainText("weeks 16–34");
  await page.getByRole("button", { name: "Play", exact: true }).click();
  await expect.poll(() => Number(lab.keys(page).get("at"))).toBeGreaterThan(1);

  await page.getByRole("checkbox", { name: "The whole orbit, on the attractor" }).check();
  await lab.type(page, "From week", 16);
  await lab.type(page, "To week", 26);
  const orbit = (await lab.traces(page, "portrait")).find((trace) => trace.name === "Series");
  expect(orbit.x).toHaveLength(6);
  await lab.press(page, "Use its fit");
  await expect(lab.headline(page)).toContainText(/^A small push/);

  await lab.go(page, "Basins");
  await lab.choose(page, "Culture", "18");
  await lab.press(page, "Use its fit");
  await expect(page.locator(".finding")).toContainText(
    "at weeks 26 and 34 (2 lasting phase shifts)",
  );
  const drawn = (await lab.traces(page, "basins")).map((trace) => trace.name);
  expect(drawn).toContain("Every 3 steps");
  expect(drawn).toContain("Unstable point");
});

test("basins have shares, and a click starts there", async ({ page }) => {
  await lab.open(page, "#/basins?v=1&b=6.598&c_el=0.01209&c_ea=0.01155&c_pa=0.6&mu_l=0.2055");
  expect((await lab.cells(page, "Shares of the slice")).map((row) => row[0])).toContain("3-cycle");
  await lab.chart(page, "basins").click();
  await expect.poll(() => lab.keys(page).get("x0")).toMatch(/^(?!250,)[\d.]+,5,/);
});

test("the lattice search finishes at V = 3, and a larger one can be cancelled", async ({
  page,
}) => {
  await lab.open(page, "#/lattice?v=1&V=3&portrait=L-A");
  const found = await lab.cells(page, "Lattice cycles");
  expect(found.map((row) => row[0])).toEqual(["14-cycle", "2-cycle", "Extinction"]);
  expect(found[1][3]).toBe("30");
  await page.goto("#/lattice?v=1&V=7.5&portrait=L-A");
  await page.getByRole("button", { name: "Cancel" }).click();
  await expect(page.getByRole("alert")).toContainText("Cancelled");
  await lab.type(page, "V", 40);
  await expect(page.locator(".finding")).toContainText("may be incomplete");
});

test("each experiment runs, and a virtual one is fitted", async ({ page }) => {
  await lab.open(page, "#/experiments?v=1&portrait=L-A");
  await expect(lab.headline(page)).toContainText("from −1.03 to 3.95");
  await lab.press(page, "Schedule");
  await lab.press(page, "Jillson effect");
  expect((await lab.cells(page, "Outcome"))[0]).toEqual(["Mean L", "132.6", "212.2"]);
  await lab.press(page, "Steering");
  await expect(page.locator(".finding")).toContainText(/moves [\d.]+ per step/);
  await lab.press(page, "Control rule");
  await lab.press(page, "In-box preset");
  await expect(page.locator(".finding")).toContainText(/after 4[5-9]% of censuses/);
  await expect(page.locator(".finding")).toContainText(/after it stops, the SD is (9\d|10\d)/);
  const box = (await lab.traces(page, "box")).find((trace) => trace.name === "The box");
  expect([Math.max(...box.x), Math.max(...box.y)]).toEqual([150, 3]);
  await lab.press(page, "Time near each set");
  expect(await lab.cells(page, "Time near each set")).toHaveLength(6);
  await lab.press(page, "Virtual experiment");
  await lab.press(page, "Add to library and fit");
  await expect(page.locator(".finding")).toContainText("360 transitions of 9 cultures");
});

test("basins of more phases than colours keep their own labels", async ({ page }) => {
  await lab.open(page, "#/basins?v=1&c_pa=0.1&phases=1");
  const figure = page.locator(".figure:has(.raster)");
  const rows = String(await lab.downloaded(page, "Save the plot as CSV", figure)).split("\n");
  const phases = rows.map((row) => row.split('",')[0]).filter((label) => /phase/i.test(label));
  expect(new Set(phases).size).toBe(26);
});
