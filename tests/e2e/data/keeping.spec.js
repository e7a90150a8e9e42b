// Fits, edits and models stay as they were left, and a link knows its data.
import * as lab from "../lab.js";

const { test, expect } = lab;
const COUNTS = [42, 55, 61, 78, 70, 92, 88, 104, 97, 99, 110, 93, 118, 125];
const TEXT = `year,N\n${COUNTS.map((n, t) => `${2000 + t},${n}`).join("\n")}`;
const POND = lab.csv(TEXT, "pond.csv");
const equations = (page) => page.getByLabel("Equations of your model");

async function reopen(page) {
  await page.goto("about:blank");
  await lab.open(page, "#/data");
  await lab.press(page, "pond");
  await lab.press(page, "Fit these data");
}

test("saved fits outlast another tab, Back, Forget and a restore", async ({ page, context }) => {
  await lab.fitFile(page, POND);
  const second = await lab.open(await context.newPage(), page.url());
  await page.bringToFront();
  await lab.press(page, "Tests and AIC");
  for (const model of ["Gompertz", "Beverton–Holt"]) {
    await lab.choose(page, "Model to fit", model);
    await lab.press(page, "Save this fit");
  }
  await page.goBack();
  await lab.choose(page, "Method", "Maximum likelihood");
  await second.bringToFront();
  await second.getByLabel("My counts have error").check();
  await lab.settled(second);
  await second.close();
  await reopen(page);
  const saved = () => lab.keys(page).getAll("saved").join();
  expect(saved()).toMatch(/gompertz.*beverton-holt/);

  await lab.press(page, "Tests and AIC");
  await page
    .getByRole("row", { name: /Gompertz/ })
    .getByRole("button", { name: "Forget" })
    .click();
  await page.reload();
  await page.getByRole("button", { name: /^Undo deleting the saved fit/ }).click();
  await expect(page.getByRole("row", { name: /Gompertz/ })).toBeVisible();
  await lab.go(page, "Data");
  const backup = await lab.downloaded(page, "Back up");
  await lab.go(page, "Fit");
  await lab.choose(page, "Method", "Automatic");
  await lab.go(page, "Data");
  await page.getByLabel("Restore").setInputFiles(lab.csv(backup, "backup.json"));
  await expect(page.getByRole("alert")).toContainText("Restored 1 item");
  await expect(page.getByRole("list", { name: "Your datasets" }).getByRole("listitem")).toHaveCount(
    1,
  );
  await reopen(page);
  expect(lab.keys(page).get("method")).toBe("auto");
  expect(saved()).toContain("state-space");
});

test("a dataset's fit includes its model, built in or typed", async ({ page }) => {
  await lab.fitFile(page, POND);
  await lab.choose(page, "Model to fit", "Gompertz");
  await lab.press(page, "Fix a parameter");
  const estimates = await lab.cells(page, "Estimates");
  await reopen(page);
  expect(lab.keys(page).get("model")).toBe("gompertz");
  expect(await lab.cells(page, "Estimates")).toEqual(estimates);
  await lab.choose(page, "Model to fit", "Your own model");
  const typed = "N' = a N / (1 + k N)\na = 2\nk = 0.01\nN = 40";
  await equations(page).fill(typed);
  await lab.settled(page);
  await reopen(page);
  await expect(equations(page)).toHaveValue(typed);
});

test("an edit goes to the row that was being corrected", async ({ page }) => {
  await lab.open(page, "#/data");
  await lab.addFile(page, lab.csv("rep,week,N\na,0,5\na,2,6\na,4,7\nb,0,8\nb,2,9"));
  await lab.field(page, "culture, row 1").selectText();
  for (const text of ["b", "4", "50"]) {
    await page.keyboard.type(text);
    await page.keyboard.press("Tab");
  }
  await expect(lab.field(page, "culture, row 2")).toHaveValue("a");
  await lab.press(page, "Sort the table");
  await expect(lab.field(page, "N, row 5")).toHaveValue("50");
  await expect.poll(() => page.evaluate(lab.asksBeforeLeaving)).toBe(false);
  await page.reload();
  await lab.settled(page);
  const rows = String(await lab.downloaded(page, "Export CSV"))
    .trim()
    .split("\n")
    .slice(1);
  expect(rows.map((row) => row.split(",", 3).join())).toEqual(
    "a,2,6 a,4,7 b,0,8 b,2,9 b,4,50".split(" "),
  );
});

test("a link says when the data differ, either way, and finds those that do not", async ({
  page,
  stranger,
  site,
}) => {
  const notice = (page) => page.getByText("Your data differ");
  await lab.open(page, "#/data");
  await lab.addFile(page, POND);
  const original = page.url();
  const other = await stranger(`${site}#/data`);
  await lab.addFile(other, POND);
  await lab.go(page, "Simulate");
  await lab.go(page, "Data");
  await lab.type(page, "N, row 2", 56);
  await expect.poll(() => lab.keys(page).has("data.check")).toBe(true);
  const edited = page.url();
  await lab.open(other, edited);
  await expect(notice(other)).toBeVisible();
  await page.goBack();
  await page.goBack();
  await lab.settled(page);
  await expect(notice(page)).toHaveCount(0);
  await lab.open(page, original);
  await expect(notice(page)).toBeVisible();

  await lab.addFile(other, lab.csv(await lab.downloaded(page, "Export CSV"), "mended.csv"));
  await lab.open(other, edited);
  await expect(notice(other)).toHaveCount(0);
  await expect(lab.field(other, "N, row 2")).toHaveValue("56");
});

test("a double click deletes one, and no row moves under the pointer", async ({ page }) => {
  await lab.open(page, "#/data");
  for (const name of ["b", "c", "a"])
    await lab.addFile(page, lab.csv(`t,N\n0,${name.charCodeAt(0)}\n1,2`, `${name}.csv`));
  const button = (name) => page.getByRole("button", { name: `Delete ${name}`, exact: true });
  await button("a").scrollIntoViewIfNeeded();
  const before = await button("b").boundingBox();
  await button("a").dblclick({ delay: 60 });
  await lab.settled(page);
  await expect(page.getByText("Recently deleted (1)")).toBeVisible();
  expect((await button("b").boundingBox()).y).toBeCloseTo(before.y, 0);
  await page.goBack();
  await expect(page.getByRole("alert")).toContainText("“a” is deleted");
});

test("a saved model has its sliders, and each deleted one comes back", async ({ page }) => {
  await lab.open(page, "#/simulate?model=ricker");
  await lab.choose(page, "Model", "Your own model");
  for (const growth of ["r x (1 - x)", "r x exp(-x)"]) {
    await equations(page).fill(`x' = ${growth}\nr = 3 [0, 4]\nx = 0.2`);
    await lab.type(page, "r", 3.5);
    await lab.press(page, "Save model");
  }
  await expect(page.getByRole("button", { name: "Saved" })).toBeVisible();
  await equations(page).pressSequentially(" +");
  await expect(page.getByRole("button", { name: "Save model" })).toBeDisabled();
  await page.goto("about:blank");
  await lab.open(page, "#/data");
  const names = ["x' = r x (1 - x) (r = 3.5)", "x' = r x exp(-x) (r = 3.5)"];
  for (const name of names) await lab.press(page, `Delete ${name}`);
  for (const name of names) await lab.press(page, `Undo deleting ${name}`);
  await lab.press(page, names[0]);
  await expect(lab.field(page, "r")).toHaveValue("3.5");
});

test("copying a link's data to a library that has them keeps the link's fit", async ({ page }) => {
  await lab.fitFile(page, POND);
  await lab.press(page, "Share");
  await page.getByLabel("Include “pond”").check();
  await lab.open(page, `${await lab.sharedLink(page)}&first=2003`);
  await lab.go(page, "Data");
  await lab.press(page, "Copy to library, to edit");
  await expect(lab.field(page, "Name")).toBeVisible();
  expect([lab.keys(page).get("first"), lab.keys(page).has("packed")]).toEqual(["2003", false]);
});

test("a finished bootstrap is not run again", async ({ page }) => {
  await lab.open(page, "#/fit?data=example-cycles&detail=regimes&bootstrap=20");
  const estimates = await lab.cells(page, "Estimates");
  await lab.go(page, "Simulate");
  await page.evaluate(() => {
    const post = Worker.prototype.postMessage;
    window.jobs = [];
    Worker.prototype.postMessage = function (bytes, transfer) {
      window.jobs.push(new TextDecoder().decode(bytes.slice(1, 1 + bytes[0])));
      post.call(this, bytes, transfer);
    };
  });
  await lab.go(page, "Fit");
  expect(await lab.cells(page, "Estimates")).toEqual(estimates);
  const jobs = async () => String(await page.evaluate(() => window.jobs));
  expect(await jobs()).not.toMatch(/Resample|FindEstimates/);
  await lab.open(page, `${page.url()}&bootstrap_seed=2`);
  expect(await jobs()).toMatch(/Resample/);
});
