import * as lab from "../lab.js";

const { test, expect } = lab;

test("the first screen is chaos, drawn in time and in 3-D", async ({ page }) => {
  await lab.open(page, "");
  await expect(lab.headline(page)).toHaveText(
    /^The numbers never repeat: chaos \(Lyapunov exponent 0\.09[3-9] per step\)$/,
  );
  await expect(page.locator(".finding")).toContainText("R₀ = 8.71");
  expect((await lab.traces(page, "series")).map((trace) => trace.y[0])).toEqual([250, 5, 100]);
  await expect(lab.chart(page, "portrait")).toContainText(/Larvae, L.*Pupae, P.*Adults, A/);
});

test("Back and Forward step through changes, and a drag is one step", async ({ page }) => {
  await lab.open(page, "#/simulate?v=1&portrait=L-P");
  for (const value of ["0.4", "0.45", "0.5"]) await page.getByLabel("c_pa slider").fill(value);
  await expect(lab.headline(page)).toContainText("3-cycle");
  await lab.choose(page, "Preset", "Sensitive");
  await lab.go(page, "Bifurcation");
  await page.goBack();
  await expect(lab.headline(page)).toContainText("2-cycle");
  await page.goBack();
  await expect(lab.field(page, "c_pa")).toHaveValue("0.5");
  await page.goBack();
  await expect(lab.field(page, "c_pa")).toHaveValue("0.35");
  await page.goForward();
  await expect(lab.headline(page)).toContainText("3-cycle");
});

test("noise, an edited Σ and a pinned run all travel in the link", async ({ page, stranger }) => {
  await lab.open(page, "#/simulate?v=1&portrait=L-A");
  await lab.press(page, "Pin this run");
  await lab.choose(page, "Noise", "Environmental (log scale)");
  await page.getByText("Covariance Σ").click();
  await lab.type(page, "Σ L P", 9);
  await expect(page.getByRole("alert")).toContainText("not a covariance matrix");
  await lab.type(page, "Σ A A", 0);
  const ours = await lab.traces(page, "series");
  const names = ["90% of runs", "50% of runs", "Pinned run", "Skeleton", "One run"];
  expect(ours.slice(0, 5).map((trace) => trace.name)).toEqual(names);
  expect(await lab.traces(await stranger(page.url()), "series")).toEqual(ours);
});

test("a damaged link says what was wrong and keeps the rest", async ({ page }) => {
  await lab.open(page, "#/simulate?v=1&mu_a=7&c_pa=0.5&steps=<b>x</b>&portrait=L-P");
  await expect(page.getByRole("alert")).toContainText("mu_a must be between 0 and 1");
  await expect(page.getByRole("alert")).toContainText("“<b>x</b>”");
  await expect(lab.headline(page)).toContainText("3-cycle");
  await lab.type(page, "b", "lots");
  await expect(page.getByText("b must be a number.")).toBeVisible();
});

test("one variable has a cobweb, and extreme values have words", async ({ page }) => {
  await lab.open(page, "#/simulate?v=1&model=ricker-allee");
  expect((await lab.traces(page, "cobweb")).map((trace) => trace.name)).toContain("The map");
  await lab.choose(page, "Preset", "Pilot study");
  await expect(page.locator(".finding")).toContainText("Allee threshold of 0.0311");
  await lab.open(page, "#/simulate?v=1&model=ricker&c=0&steps=100000&noise=log");
  await expect(lab.headline(page)).toHaveText(
    "Without noise, the numbers run away: unbounded growth",
  );
});

test("long work can be cancelled, and newer work overtakes it", async ({ page }) => {
  await page.goto("#/bifurcation?v=1&noise=sqrt&transient=100000&keep=100000&columns=4096");
  await page.getByRole("button", { name: "Cancel" }).first().click();
  await expect(page.getByRole("alert")).toContainText("Cancelled");
  await page.getByRole("button", { name: "Try again" }).click();
  await lab.open(page, "#/bifurcation?v=1&model=ricker");
  await expect(lab.chart(page, "diagram")).toContainText("Offspring per animal");
});
