// The page with a Plotly whose private members and elements have other names.
import { readFileSync } from "node:fs";
import * as lab from "../lab.js";

const { test, expect } = lab;
const LIBRARY = readFileSync("node_modules/plotly.js-basic-dist-min/plotly-basic.min.js", "utf8");

async function openWithRenamed(page, names, link) {
  const body = names.reduce((text, name) => text.replaceAll(name, `${name}2`), LIBRARY);
  await page.route("**/plotly-basic.min.js", (route) =>
    route.fulfill({ body, contentType: "text/javascript" }),
  );
  await page.goto(link);
  await page.evaluate(lab.untilCalm);
  await expect(page.locator("[data-failure]")).toHaveCount(0);
}

test("the Plotly that we ship has what the quick paths need", async ({ page }) => {
  await lab.open(page, "#/simulate?steps=100");
  await expect(lab.chart(page, "series").locator(".scatterlayer .point")).toHaveCount(3);
});

for (const name of ["_fullLayout", "__data__", "js-line"]) {
  test(`without ${name}, Plotly draws every point, and follows a slider`, async ({ page }) => {
    await openWithRenamed(page, [name], "#/simulate?steps=100");
    await expect(lab.chart(page, "series").locator(".scatterlayer .point")).toHaveCount(3 * 101);
    await page.getByLabel("b slider").fill("10");
    const larvae = async () => (await lab.traces(page, "series"))[0].y[1];
    await expect.poll(larvae).toBeCloseTo(10 * 100 * Math.exp(-0.01731 * 250 - 0.0131 * 100), 6);
  });
}

for (const [id, link, across, from, to] of [
  ["diagram", "bifurcation?coexist=0&columns=256&sweep=b&from=4&to=20", "b", 4, 20],
  ["map", "map?cells=32&colour=exponent", "c_pa", 0, 1],
]) {
  test(`without Plotly's members, the ${id} lies on its axes and takes clicks`, async ({
    page,
  }) => {
    await openWithRenamed(page, ["_fullLayout"], `#/${link}`);
    const chart = lab.chart(page, id);
    await chart.scrollIntoViewIfNeeded();
    const panel = await chart.locator(".xy .nsewdrag").boundingBox();
    const raster = await chart.locator(".raster canvas").boundingBox();
    for (const side in panel) expect(Math.abs(raster[side] - panel[side]), side).toBeLessThan(1);
    await page.mouse.click(panel.x + 0.75 * panel.width, panel.y + panel.height / 2);
    const share = () => (lab.keys(page).get(across) - from) / (to - from);
    await expect.poll(share).toBeCloseTo(0.75, 2);
  });
}
