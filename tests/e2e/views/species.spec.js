// Templates in the Model menu, outcomes by who persists, and a pinned set of values.
import * as lab from "../lab.js";

const { test, expect } = lab;
const editor = (page) => lab.field(page, "Equations of your model");
const chosen = (page) =>
  page.getByRole("combobox", { name: "Model", exact: true }).locator("option:checked");

test("a template is a model, and becomes the user's own without losing the cursor", async ({
  page,
}) => {
  await lab.open(page, "#/simulate?noise=log");
  await lab.choose(page, "Model", "Two competing LPA species");
  await expect(editor(page)).toBeHidden();
  await expect(page.locator(".panel")).toContainText("Adults eat pupae");
  await expect(page.locator(".panel")).not.toContainText(/illustrative/i);
  expect(lab.keys(page).get("noise")).toBe("log");
  await page.reload();
  await expect(chosen(page)).toHaveText("Two competing LPA species");
  await page.getByText("Edit these equations").click();
  await editor(page).press("Control+End");
  await page.keyboard.type("# mine");
  await expect(chosen(page)).toHaveText("Your own model");
  await lab.choose(page, "Model", "Hénon map");
  await expect(page.getByText("The noise is now off")).toBeVisible();
  await lab.choose(page, "Model", "Your own model");
  await expect(editor(page)).toHaveValue(/# mine$/);
  await lab.choose(page, "Model", "Ricker");
  await lab.press(page, "Edit these equations");
  await expect(page.getByRole("combobox", { name: "Template" })).toContainText("Not saved: Two");
});

test("each view of two competitors says who persists", async ({ page }) => {
  await lab.open(page, "#/simulate");
  await lab.choose(page, "Model", "Leslie–Gower competition");
  await expect(lab.headline(page)).toContainText("Both coexist");
  await lab.type(page, "a_12", 1.5);
  await expect(lab.headline(page)).toContainText("Only species 2 will persist");
  await lab.type(page, "a_21", 1.5);
  const keys = page.url().split("?")[1];
  for (const [view, words] of [
    ["map?cells=32&", "the start decides (25%)"],
    ["bifurcation?columns=128&", "only species 1, then the start decides"],
    ["basins?", "The start decides: only species"],
  ]) {
    await lab.open(page, `#/${view}${keys}`);
    await expect(lab.headline(page)).toContainText(words);
  }
  await lab.open(page, `#/simulate?${keys.replace("noise=none", "noise=poisson-binomial")}`);
  await expect(lab.headline(page)).toContainText(/100 noisy runs: only species 2 in \d+%/);
});

test("a pinned run carries into Bifurcation, beside the current values", async ({ page }) => {
  await lab.open(page, "#/simulate?model=ricker&b=5&columns=128");
  await lab.press(page, "Pin this run");
  await lab.type(page, "b", 9);
  await lab.type(page, "c", 0.02);
  await lab.go(page, "Bifurcation");
  const rows = await lab.cells(page, "The two sets");
  expect(rows[0].slice(1, 3)).toEqual(["Equilibrium", "2-cycle"]);
  expect(rows.find((row) => row[0] === "c").slice(1)).toEqual(["0.01", "0.02", "Differs"]);
  expect((await lab.traces(page, "diagram")).map((trace) => trace.name)).toContain("Pinned");
  await lab.press(page, "Unpin");
  await expect(page.getByRole("table", { name: "The two sets" })).toHaveCount(0);
});

test("Back undoes one drag of a slider, and Stability shows the steps that it uses", async ({
  page,
}) => {
  await lab.open(page, "#/stability?model=ricker&steps=5000");
  await expect(lab.field(page, "Steps")).toHaveValue("2000");
  const values = [];
  for (const x of [30, 60, 90]) {
    await page.getByLabel("b slider").click({ position: { x, y: 10 } });
    await lab.settled(page);
    values.push(lab.keys(page).get("b"));
  }
  await page.goBack();
  await expect.poll(() => lab.keys(page).get("b")).toBe(values[1]);
});
