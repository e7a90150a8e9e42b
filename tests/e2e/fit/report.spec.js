// A report that reopens.
import * as lab from "../lab.js";

const { test, expect } = lab;
// Made up.
const COUNTS = [42, 55, 61, 78, 70, 92, 88, 104, 97, 99, 110, 93, 118, 125, 101, 96, 113, 130];
const FILE = lab.csv(`Jahr;Brutpaare\n${COUNTS.map((n, i) => `${2000 + i};${n}`).join("\n")}`);

async function results(page) {
  await page.getByRole("table", { name: "Future counts" }).waitFor();
  await lab.settled(page);
  const tables = ["Estimates", "Future counts"].map((name) => lab.cells(page, name));
  return [await lab.headline(page).textContent(), ...(await Promise.all(tables))];
}

async function report(page) {
  return ["report.html", String(await lab.downloaded(page, "Download report"))];
}

test("dropped on a clean browser, a report gives the same numbers", async ({
  page,
  stranger,
  site,
}) => {
  await lab.fitFile(page, FILE);
  await lab.type(page, "From year", 2001);
  await lab.type(page, "Steps to forecast", 4);
  const expected = await results(page);
  const saved = await report(page);
  for (const part of ["Brutpaare", "Checksum", "--from=2001 --forecast=4", "unit of replication"])
    expect(saved[1]).toContain(part);
  const clean = await stranger(`${site}#/simulate`);
  await lab.drop(clean, [saved]);
  expect(await results(clean)).toEqual(expected);
  await clean.reload();
  expect(await results(clean)).toEqual(expected);
});

test("without its data, a report asks for them", async ({ page, stranger, site }) => {
  await lab.fitFile(page, FILE);
  await lab.type(page, "Steps to forecast", 4);
  const expected = await results(page);
  await page.getByLabel("With the data").uncheck();
  await expect(page.getByText("Its plots still show the counts.")).toBeVisible();
  const saved = await report(page);
  const clean = await stranger(`${site}#/simulate`);
  await lab.drop(clean, [saved]);
  await expect(clean.getByRole("alert")).toContainText("needs the dataset “counts”");
  await lab.go(clean, "Data");
  await lab.addFile(clean, FILE);
  await lab.drop(clean, [saved]);
  expect(await results(clean)).toEqual(expected);
});
