// The import screen: its questions, its plot, and what outlasts a reload.
import * as lab from "../lab.js";

const { test, expect } = lab;
const made = (name) => `tests/fixtures/cases/${name}`;
const addButton = (page) => page.getByRole("button", { name: "Add to library" });
const plotted = async (page) => (await lab.traces(page, "import")).map((trace) => [...trace.y]);

async function add(page) {
  await addButton(page).click();
  await page.waitForURL(/[?&]data=/);
}

test.beforeEach(({ page }) => lab.open(page, "#/data"));

test("the population is plotted, and not the rainfall", async ({ page }) => {
  await lab.upload(page, made("columns/population-rainfall.csv"));
  expect(await plotted(page)).toEqual([[140, 330, 640, 970, 850, 1040, 930, 980]]);
});

test("a doubtful count shows each candidate, and the answer outlasts a reload", async ({
  page,
}) => {
  await lab.upload(page, made("columns/count-is-visit-number.csv"));
  await expect(addButton(page)).toBeDisabled();
  await expect(page.locator(".answers button:has(svg)")).toHaveText([/“live”/, /“count”/]);
  await lab.press(page, "“live”");
  await page.reload();
  await expect(lab.headline(page)).toContainText("2 cultures, 10 censuses");
  await lab.settled(page);
  expect(await plotted(page)).toEqual([
    [40, 180, 330, 310, 345],
    [40, 150, 290, 360, 320],
  ]);
  await add(page);
  await page.reload();
  await expect(page.getByRole("button", { name: "Fit these data" })).toBeVisible();
  expect(await page.evaluate(() => sessionStorage.length)).toBe(0);
});

test("a running total of the dead is offered as its differences", async ({ page }) => {
  await lab.upload(page, made("columns/dead-running-total.csv"));
  await lab.press(page, "A running total: use its differences");
  await lab.press(page, "Add to library");
  expect(String(await lab.downloaded(page, "Export CSV"))).toContain("1,4,153,30,97,5,weeks");
});

test("a hidden sheet is named as hidden, and jars side by side are two cultures", async ({
  page,
}) => {
  await lab.upload(page, made("workbooks/hidden-sheet.xlsx"));
  const sheet = page.getByRole("combobox", { name: "Sheet", exact: true });
  await expect(sheet.locator("option")).toHaveText(["old (hidden)", "current"]);
  await expect(sheet.locator("option:checked")).toHaveText("current");
  await lab.press(page, "Cancel import");
  await lab.upload(page, made("workbooks/jars-side-by-side.xlsx"));
  const names = (await lab.traces(page, "import")).map((trace) => trace.name);
  expect([...new Set(names)]).toEqual(["Jar 1", "Jar 2"]);
});

test("yearly surveys pair within a tolerance that can be changed, and is stored", async ({
  page,
}) => {
  await lab.upload(page, made("times/yearly-survey-dates.csv"));
  await expect(page.getByText("In 6 of 7 transitions")).toBeVisible();
  await lab.type(page, "Give or take, in %", 2);
  await expect(page.locator(".finding")).toContainText("5 transitions to fit");
  await add(page);
  await page.reload();
  await expect(lab.field(page, "Give or take, in %")).toHaveValue("2");
});

test("a link to a file as it was paired exactly still opens it so", async ({ page }) => {
  const file = lab.csv("day,N\n0,5\n14,19\n28,47\n41,38\n55,52\n69,44\n83,49");
  await lab.upload(page, file);
  await lab.type(page, "Give or take, in %", 0);
  await add(page);
  const link = page.url();
  await page.evaluate(() => localStorage.clear());
  await page.reload();
  await lab.addFile(page, file);
  await expect(page.getByText("In 1 of 6 transitions")).toBeVisible();
  await lab.open(page, link);
  await expect(page.getByText("Only censuses exactly one step apart")).toBeVisible();
});

test("cultures are picked by search from a file over the row limit", async ({ page }) => {
  const years = Array.from({ length: 100 }, (_, index) => 1901 + index);
  const series = (_, id) => {
    const species = id % 1000 === 7 ? "Marsh tit" : "Coot";
    return years.map((year) => `${id},${species},${year},${(id * year) % 97}\n`).join("");
  };
  const rows = Array.from({ length: 2600 }, series).join("");
  await lab.upload(page, lab.csv(`id,species,year,count\n${rows}`));
  await expect(page.getByRole("alert")).toContainText("2,600 cultures");
  await lab.field(page, "Search the cultures").fill("marsh");
  await lab.press(page, "Tick all found");
  await lab.press(page, "Read those ticked (3)");
  await expect(lab.headline(page)).toHaveText("3 cultures, 300 censuses, every year");
});

test("a code for missing is mended, and the fit says what it read", async ({ page }) => {
  await lab.upload(page, made("meanings/missing-9999.csv"));
  await expect(page.getByRole("slider")).toHaveCount(0);
  await lab.press(page, "It means that the count is missing");
  await add(page);
  await page.reload();
  await lab.press(page, "Fit these data");
  await expect(page.getByText(/^The fit takes/)).toContainText("(900 to 4196) from “count”");
});

test("choosing a culture turns the table to its rows", async ({ page }) => {
  const rows = ["a", "b"].flatMap((jar) =>
    Array.from({ length: 80 }, (_, week) => `${jar},${week},${100 + ((week * 37) % 50)}`),
  );
  await lab.addFile(page, lab.csv(["jar,week,count", ...rows].join("\n")));
  await lab.choose(page, "Culture", "b");
  await expect.poll(() => lab.keys(page).get("row")).toBe("81");
});
