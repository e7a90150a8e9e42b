import { writeFileSync } from "node:fs";
import { readContent } from "../../../scripts/site/content.js";
import { serve } from "../../../scripts/static-server.js";
import * as lab from "../lab.js";

const { test, expect } = lab;

test("a link carries a title, a note and a choice of sliders, and can be embedded", async ({
  page,
  browser,
}, info) => {
  await lab.open(page, "#/simulate?portrait=L-P");
  await lab.press(page, "Share");
  await lab.field(page, "Title").fill("<b>Week 3</b>");
  await lab.field(page, "Note to students").fill("Find chaos.\n<img src=x>");
  await page.getByRole("checkbox", { name: "b", exact: true }).uncheck();
  await expect(page.getByRole("img", { name: "QR code of the link" })).toBeVisible();
  await lab.press(page, "Copy embed code");
  const code = await page.evaluate(() => navigator.clipboard.readText());
  // A course page is on another origin.
  writeFileSync(info.outputPath("index.html"), `<!doctype html><title>Course</title>${code}`);
  const [server, course] = [await serve(info.outputPath()), await browser.newPage()];
  await course.goto(server.url);
  const frame = course.frameLocator("iframe");
  await expect(frame.getByRole("heading", { name: "<b>Week 3</b>" })).toBeVisible();
  await expect(frame.getByText("<img src=x>")).toBeVisible();
  await expect(frame.getByRole("navigation")).toHaveCount(0);
  await expect(frame.getByRole("complementary").getByRole("slider")).toHaveCount(6);
  await course.close();
  server.close();
});

test("data travel only by choice, and opening them stores nothing", async ({ page, stranger }) => {
  const rows = Array.from({ length: 3000 }, (_, t) => `${t},${50 + ((t * t * 7919) % 997)}`);
  await lab.open(page, "#/data");
  await lab.addFile(page, lab.csv(`t,N\n${rows.join("\n")}`, "pond.csv"));
  await lab.press(page, "Fit these data");
  await expect((await stranger(page.url())).getByRole("alert")).toContainText(
    "needs the dataset “pond”",
  );
  await lab.press(page, "Share");
  await page.getByLabel("Include “pond”").check();
  await expect(page.getByText("Past 8,000")).toBeVisible();
  await lab.press(page, "Copy link");
  const other = await stranger(await page.evaluate(() => navigator.clipboard.readText()));
  expect(await lab.cells(other, "Estimates")).toEqual(await lab.cells(page, "Estimates"));
  await lab.choose(other, "Method", "Maximum likelihood");
  expect(await other.evaluate(() => localStorage.length)).toBe(0);
});

test("plots save as SVG, PNG and CSV, rasters and 3-D included", async ({ page }) => {
  await lab.open(page, "#/bifurcation?model=ricker&from=2&to=7&columns=16&coexist=0");
  expect(String(await lab.downloaded(page, "Save the plot as SVG"))).toMatch(
    /^<svg.*<image[^>]*data:image\/png/s,
  );
  const png = await lab.downloaded(page, "Save the plot as PNG");
  expect(png.readUInt32BE(16)).toBeGreaterThan(2000);
  const visited = String(await lab.downloaded(page, "Save the plot as CSV"))
    .split("\n")
    .filter((row) => row.startsWith('"Visited"'));
  const [b, count] = visited[0].split(",").slice(-2).map(Number);
  expect(Math.abs(count - 100 * Math.log(b))).toBeLessThan(3);
  await lab.open(page, "#/experiments");
  expect((await lab.downloaded(page, "Save the plot as PNG")).length).toBeGreaterThan(20_000);
});

test("every view has its help", async ({ page }) => {
  const { help } = readContent();
  expect(help).toHaveLength(12);
  await lab.open(page, "#/lessons");
  await page.getByText("About this view, and its terms").click();
  for (const { title, text } of help) {
    await lab.open(page, `#/${title}?model=ricker&cells=32&columns=64`);
    await expect(page.locator(".help")).toContainText(text);
  }
});
