import * as lab from "../lab.js";

const { test, expect } = lab;
const HENON =
  "# Hénon map\nx' = 1 - a*x^2 + y\ny' = b*x\na = 1.4 [0, 1.4]\nb = 0.3\nx = 0.1\ny = 0.1";
const editor = (page) => lab.field(page, "Equations of your model");
const link = (view, text) =>
  `#/${view}?v=1&model=custom&cells=48&columns=128&eq=${encodeURIComponent(text)}`;
const VIEWS = ["stability", "bifurcation", "map", "basins", "cycles", "lattice", "experiments"];

test("a typed model is shared, opens in a clean profile, and is saved in the backup", async ({
  page,
  stranger,
}) => {
  await lab.open(page, "#/simulate?portrait=L-P");
  await lab.press(page, "Edit these equations");
  await expect(editor(page)).toHaveValue(/L' = b\*A\*exp/);
  await editor(page).fill(HENON);
  await expect(lab.headline(page)).toHaveText(/: chaos \(Lyapunov exponent 0\.4(1[6-9]|2[0-2])/);
  await expect(page.locator(".equations msup")).toHaveCount(1);
  await editor(page).fill(HENON.replace("b*x", "cx"));
  await expect(page.getByRole("alert")).toContainText("Line 3, column 6: cx is not defined");
  await expect(lab.headline(page)).toContainText("chaos");
  await editor(page).fill(HENON);
  await lab.type(page, "a", 1);
  await lab.sharedLink(page);
  const other = await stranger(await page.evaluate(() => navigator.clipboard.readText()));
  await expect(editor(other)).toHaveValue(HENON);
  await expect(lab.headline(other)).toContainText("4-cycle");
  expect(await lab.traces(other, "series")).toEqual(await lab.traces(page, "series"));

  await lab.press(page, "Save model");
  await lab.go(page, "Data");
  await lab.go(other, "Data");
  await other
    .getByLabel("Restore")
    .setInputFiles(lab.csv(await lab.downloaded(page, "Back up"), "backup.json"));
  await expect(other.getByRole("list", { name: "Your models" })).toContainText("Hénon map");
});

test("every view works on a typed model, or says why not", async ({ page }) => {
  for (const [text, refused] of [
    [HENON, ["lattice"]],
    ["x' = r*x*(1 - x)\nr = 3.7 [2.5, 4]\nx = 0.2", ["map"]],
    ["x' = sin(t)*x/2 + 1\nx = 1", VIEWS],
  ]) {
    for (const view of VIEWS) {
      await lab.open(page, link(view, text));
      const title = await lab.headline(page).innerText();
      expect(title.includes("does not apply"), `${view}: ${title}`).toBe(refused.includes(view));
    }
  }
});

test("a file's columns are mapped to the model's states", async ({ page }) => {
  let [x, y] = [0.1, 0.1];
  const rows = Array.from({ length: 40 }, (_, t) => {
    const row = `${t},${y},${x}`;
    [x, y] = [1 - 1.3 * x * x + y, 0.25 * x];
    return row;
  });
  await lab.open(page, link("data", HENON));
  await lab.upload(page, lab.csv(`step,second,first\n${rows.join("\n")}`));
  await lab.press(page, "keep the columns as they are");
  await lab.press(page, "Add to library");
  await lab.press(page, "Fit these data");
  await expect(page.getByRole("alert")).toContainText("Which column holds x?");
  await lab.choose(page, "Column for x", "first");
  await lab.choose(page, "Column for y", "second");
  await lab.choose(page, "Method", "Maximum likelihood");
  await expect(page.getByRole("alert")).toContainText("negative value");
  await lab.press(page, "Use the automatic method");
  await expect(page.locator(".finding")).toContainText("least squares on raw counts");
  expect((await lab.cells(page, "Estimates")).map((row) => row[1])).toEqual(["1.300", "0.2500"]);
});

test("a typed model survives a look at a built-in one", async ({ page }) => {
  await lab.open(page, link("experiments", HENON) + "&experiment=schedule");
  await lab.choose(page, "Model", "Ricker");
  await lab.choose(page, "Model", "Your own model");
  await expect(editor(page)).toHaveValue(HENON);
  expect(lab.keys(page).get("experiment")).toBe("schedule");
});

test("a pasted delayed Ricker, completed as advised, has its Neimark–Sacker point at 1", async ({
  page,
}) => {
  await lab.open(page, link("simulate", HENON));
  await editor(page).fill("N[t+1] = N[t] exp(r (1 - N[t-1]/K))");
  for (const line of ["r = 1", "K = 1", "N = 0.5"]) await lab.press(page, `Add ${line}`);
  await expect(page.getByRole("alert")).toHaveCount(0);
  await expect(page.locator(".editor")).toContainText("These are treated as counts");
  await lab.go(page, "Bifurcation");
  const rows = await lab.cells(page, "Bifurcations");
  const [at, , of, changes, onset] = rows.find((row) => row[1] === "Neimark–Sacker");
  expect([Number(at), of, changes, onset]).toEqual([
    1,
    "Equilibrium",
    "Yes",
    "Soft (supercritical)",
  ]);
});

test("a lagged model works in every view, and is fitted with no column made by hand", async ({
  page,
}) => {
  const text = "N[t+1] = N[t] exp(r (1 - N[t-1]/K)); r = 1.2; K = 100; N = 20";
  for (const view of VIEWS) {
    await lab.open(page, link(view, text));
    await expect(lab.headline(page)).not.toContainText("does not apply");
  }
  const counts = [30, 45];
  for (let t = 1; t < 60; t++)
    counts.push(counts[t] * Math.exp(1.1 * (1 - counts[t - 1] / 70) + 0.02 * Math.sin(t * t)));
  await lab.open(page, link("data", text));
  await lab.addFile(
    page,
    lab.csv(`year,N\n${counts.map((n, t) => `${1900 + t},${n}`).join("\n")}`),
  );
  await lab.press(page, "Fit these data");
  const [r, capacity] = (await lab.cells(page, "Estimates")).map((row) => Number(row[1]));
  expect(r).toBeCloseTo(1.1, 1);
  expect(capacity).toBeCloseTo(70, 0);
  const keys = page.url().split("?")[1];
  for (const rest of [
    "picture.of=experiment",
    "ahead=5&detail=diagnostics",
    "detail=regimes&bootstrap=10",
  ])
    await lab.open(page, `#/fit?${keys}&${rest}`);
  for (const view of ["stability", "basins", "cycles"])
    await lab.open(page, `#/${view}?${keys}&source=data`);
});

test("Jillson's habitat is studied over its period", async ({ page }) => {
  await lab.open(page, "#/experiments?experiment=schedule");
  await lab.press(page, "Jillson effect");
  await lab.press(page, "Is its cycle stable?");
  await expect(lab.headline(page)).toContainText(
    "stable 2-cycle through L = 0, P = 220.9, A = 189.1",
  );
  await lab.go(page, "Basins");
  await expect(lab.headline(page)).toContainText("2-cycle");
  await lab.open(page, page.url().replace("basins", "bifurcation") + "&columns=128&sweep=b");
  expect((await lab.cells(page, "Bifurcations")).map((row) => row[1])).toContain("Transcritical");
});

test("a matrix model leads with λ, and shows its elasticities", async ({ page }) => {
  // λ² = 4 × 0.36, and a life cycle that is one loop shares its elasticity equally.
  await lab.open(page, link("stability", "n' = A n; A = [0 4; 0.36 0]; n = [10, 0]"));
  await expect(lab.headline(page)).toHaveText("The population grows by 20% each step: λ = 1.2000");
  await expect(page.locator(".finding")).toContainText("does not settle");
  const rows = await lab.cells(page, "Elasticities of λ");
  expect([rows[0][2], rows[1][1]].map(Number)).toEqual([0.5, 0.5]);
});

test("what a course asks next is folded away, and a link unfolds it", async ({
  page,
  stranger,
}) => {
  const crowded = "n' = exp(-0.01 sum(n)) A n; A = [0 1 5; 0.3 0 0; 0 0.5 0]; n = [10, 0, 0]";
  await lab.open(page, link("stability", crowded));
  await page.getByText("Growth at low density, and elasticities").click();
  await lab.settled(page);
  const other = await stranger(page.url());
  await expect(other.getByRole("table", { name: "Growth at low density" })).toBeVisible();
  expect((await lab.cells(other, "Growth at low density")).map((row) => Number(row[1]))).toEqual([
    1.01815, 1.05,
  ]);
  await lab.choose(page, "Model", "Leslie–Gower competition");
  await page.getByLabel("Isoclines").check();
  await lab.settled(page);
  expect(
    (await lab.traces(page, "portrait")).filter((own) => /does not change/.test(own.name)),
  ).toHaveLength(2);
  await lab.open(page, link("simulate", HENON) + "&run.dimension=1");
  await expect(page.locator("main")).toContainText("dimension is 1.26");
});
