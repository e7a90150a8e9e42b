import * as lab from "./lab.js";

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
  await editor(page).fill(HENON.replace("b*x", "bx"));
  await expect(page.getByRole("alert")).toContainText("Line 3, column 6: bx is not defined");
  await expect(lab.headline(page)).toContainText("chaos");
  await editor(page).fill(HENON);
  await lab.type(page, "a", 1);
  await lab.press(page, "Copy link");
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
