import { readFileSync } from "node:fs";
import * as lab from "../lab.js";

const { test, expect } = lab;
const SMALL = "rep,week,L,P,A\na,0,250,5,100\na,2,15,221,103\na,4,184,13,237\n";
const stored = (page) => page.evaluate(() => ({ ...localStorage }));
const shelf = (page) => page.getByRole("list", { name: "Your datasets" });

test.beforeEach(({ page }) => lab.open(page, "#/data"));

for (const [file, summary, sums] of [
  [
    "tribolium_data_pilot.xlsx",
    "24 cultures, 240 censuses, every step; 1 count missing",
    [32379, 12550, 65639],
  ],
  ["beetle_data_FULL.csv", "27 cultures, 589 censuses, every week", [3964, 458, 3577]],
  ["Tribolium.csv", "60 cultures, 480 censuses, about every 19 days", [20565]],
]) {
  test(`${file} gives its counts and sums`, async ({ page }) => {
    await lab.addFile(page, lab.realFile(file));
    await expect(page.locator(".finding")).toContainText(summary);
    const rows = String(await lab.downloaded(page, "Export CSV"))
      .trim()
      .split("\n")
      .slice(1);
    const sum = (_, i) => rows.reduce((total, row) => total + Number(row.split(",")[2 + i]), 0);
    expect(sums.map(sum)).toEqual(sums);
  });
}

test("the empty library points to the archive; a drop and a paste both import", async ({
  page,
}) => {
  await expect(page.getByRole("link", { name: /Data Archive/ })).toHaveAttribute(
    "href",
    /qjq2bvqmp/,
  );
  await lab.go(page, "Bifurcation");
  await page.evaluate((text) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], "dropped.csv"));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
  }, SMALL);
  await expect(lab.headline(page)).toHaveText("1 culture, 3 censuses, every 2 weeks");
  await lab.press(page, "Cancel import");
  await page.evaluate(() => navigator.clipboard.writeText("Year\tCount\n2001\t5\n2002\t8"));
  await page.getByLabel("Paste cells").press("ControlOrMeta+v");
  await expect(lab.headline(page)).toHaveText("1 culture, 2 censuses, every year");
});

test("questions, roles, bad cells, the step and repeats are settled in place", async ({ page }) => {
  const file = "Date,Grubs,P,A\n01/02/2024,1,2,3\n08/02/2024,4,x,6\n08/02/2024,4,5,-6\n";
  await lab.upload(page, lab.csv(file));
  await expect(page.getByRole("button", { name: "Add to library" })).toBeDisabled();
  await expect(page.getByRole("alert")).toContainText("Which column holds the larvae?");
  await lab.choose(page, "Role of Grubs", "Larvae");
  await lab.press(page, "Day first (31/12/2024)");
  await expect(page.getByRole("alert")).toContainText("Row 4, column “A”: “-6” is negative.");
  await lab.type(page, "Correct row 3, P", 5);
  await lab.press(page, "Exclude");
  await expect(page.getByText("Censuses are 7 days apart")).toBeVisible();
  await lab.type(page, "One model step, in days", 7);
  await lab.choose(
    page,
    "At a repeated time",
    "End a step on the first, start the next from the second",
  );
  await expect(page.locator(".finding")).toContainText("1 transition to fit");
  await lab.press(page, "Add to library");
  expect(String(await lab.downloaded(page, "Export CSV"))).toContain(
    "1,2024-02-08,4,5,,dates,7,split",
  );
});

test("a workbook has a sheet picker, and refusals name their cause", async ({ page }) => {
  await lab.upload(page, "tests/fixtures/simulated.ods");
  await lab.choose(page, "Sheet", "Notes");
  await expect(page.getByRole("button", { name: "Add to library" })).toBeDisabled();
  await lab.choose(page, "Sheet", "Counts");
  await expect(lab.headline(page)).toContainText("2 censuses");
  await lab.press(page, "Cancel import");
  await lab.upload(page, lab.csv("%PDF-1.7"));
  await expect(page.locator(".finding")).toContainText("a PDF document");
  await lab.press(page, "Cancel import");
  await page.getByLabel("Choose a file").setInputFiles(lab.csv("1".repeat(27_000_000)));
  await expect(page.getByRole("alert")).toContainText("the limit is 25 MB");
});

test("rename, edit, delete with undo, back up and restore, with the fit settings", async ({
  page,
  stranger,
}) => {
  await lab.addFile(page, lab.csv(SMALL));
  await lab.type(page, "Name", "Spring");
  await lab.type(page, "L, row 2", -1);
  await expect(page.getByRole("alert")).toContainText("is negative");
  await lab.type(page, "L, row 2", 16);
  await expect.poll(async () => (await lab.traces(page, "census"))[0].y).toEqual([250, 16, 184]);
  await lab.go(page, "Fit");
  await lab.choose(page, "Method", "Maximum likelihood");
  await lab.choose(page, "Scale", "Square root");
  await lab.go(page, "Data");
  const before = await stored(page);
  await lab.press(page, "Delete Spring");
  expect(Object.keys(await stored(page))).toEqual([expect.stringMatching(/^beetlelab:~d/)]);
  await lab.press(page, "Undo deleting Spring");
  expect(await stored(page)).toEqual(before);

  const backup = await lab.downloaded(page, "Back up");
  const other = await stranger(page.url());
  await other.getByLabel("Restore").setInputFiles(lab.csv(backup, "backup.json"));
  await lab.press(other, "Spring");
  expect(await stored(other)).toEqual(before);
  expect(lab.keys(other).get("scale")).toBe("sqrt");
});

test("format 1 opens; damaged and newer entries are kept and can be downloaded", async ({
  page,
}) => {
  const { id, text } = JSON.parse(readFileSync("tests/fixtures/backup-v1.json")).entries[0];
  const entries = { [id]: text, broken: "{oops", future: '{"version":9}' };
  await page.evaluate((entries) => {
    for (const id in entries) localStorage.setItem(`beetlelab:dataset:${id}`, entries[id]);
  }, entries);
  await page.reload();
  await lab.press(page, "Simulated");
  expect((await lab.traces(page, "census"))[0].y).toEqual([250, 15.5]);
  await expect(shelf(page)).toContainText("it is damaged");
  await expect(shelf(page)).toContainText("newer version");
  expect(JSON.parse(await lab.downloaded(page, "Download broken")).entries[0].text).toBe("{oops");
  expect(Object.values(await stored(page)).sort()).toEqual(Object.values(entries).sort());
});

test("full storage says so, keeps the data usable and spares what was saved", async ({ page }) => {
  await lab.addFile(page, lab.csv(SMALL, "first.csv"));
  await page.evaluate(lab.fillStorage);
  const before = Object.keys(await stored(page)).sort();
  await lab.addFile(page, lab.csv(SMALL.replace("250", "77"), "second.csv"));
  await expect(page.getByRole("alert")).toContainText("storage is full");
  expect((await lab.traces(page, "census"))[0].y[0]).toBe(77);
  expect(JSON.parse(await lab.downloaded(page, "Download a backup")).entries).toHaveLength(2);
  expect(Object.keys(await stored(page)).sort()).toEqual(before);
});

test("disabled storage says so and keeps the data usable", async ({ page }) => {
  await page.addInitScript(() => {
    Object.defineProperty(window, "localStorage", {
      get() {
        throw new DOMException("denied", "SecurityError");
      },
    });
  });
  await page.reload();
  await lab.addFile(page, lab.csv(SMALL));
  await expect(page.getByRole("alert")).toContainText("does not let the page store");
  expect((await lab.traces(page, "census"))[0].y).toEqual([250, 15, 184]);
});

test("two tabs do not overwrite each other", async ({ page, context }) => {
  await lab.addFile(page, lab.csv(SMALL, "first.csv"));
  const second = await lab.open(await context.newPage(), page.url());
  await lab.type(second, "A, row 1", 7);
  await expect(lab.field(page, "A, row 1")).toHaveValue("7");
  await lab.addFile(second, lab.csv("N\n1\n2", "second.csv"));
  await page.bringToFront();
  await lab.type(page, "L, row 1", 9);
  await expect
    .poll(async () => (await lab.traces(page, "census")).map((t) => t.y[0]))
    .toEqual([9, 5, 7]);
  await expect(shelf(page).getByRole("listitem")).toHaveCount(2);
});

test("markup and formulas stay text in tables, plots, exports and the report", async ({ page }) => {
  const names = ["<a href=x>y</a>", "=1+1"];
  const rows = names.flatMap((name) =>
    [5, 30, 70, 40, 66, 43].map((n, t) => `${name},${t},${n + name.length}`),
  );
  await lab.addFile(page, lab.csv(`culture,time,N\n${rows.join("\n")}`, "<a href=x>.csv"));
  await expect(lab.field(page, "culture, row 1")).toHaveValue(names[0]);
  expect(String(await lab.downloaded(page, "Export CSV"))).toContain("\n'=1+1,0,9");
  await lab.go(page, "Fit");
  await lab.press(page, "Diagnostics");
  expect((await lab.cells(page, "Residuals by culture")).map((row) => row[0])).toEqual(names);
  await expect(page.locator("a[href=x], svg a")).toHaveCount(0);
  expect(String(await lab.downloaded(page, "Download Residuals by culture as CSV"))).toContain(
    "\n'=1+1,",
  );
  const report = String(await lab.downloaded(page, "Download report"));
  expect(report).toContain("Culture &lt;a href=x&gt;y&lt;/a&gt;</text>");
  // The one anchor is the link that reopens the fit.
  expect(report.match(/<a href[^>]*>/g)).toEqual([expect.stringContaining("#/fit?")]);
});

test("numbers come back from storage to the last bit", async ({ page }) => {
  const counts = Array.from({ length: 200 }, (_, t) => 1000 / Math.sqrt(t + 2));
  await lab.addFile(page, lab.csv(`t,N\n${counts.map((count, t) => `${t},${count}`).join("\n")}`));
  await page.reload();
  await lab.settled(page);
  expect((await lab.traces(page, "census"))[0].y).toEqual(counts);
});
