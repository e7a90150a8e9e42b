// A classroom's conditions: a network that drops a file, fingers, and small screens.
import * as lab from "../lab.js";

const { test, expect } = lab;

test("Try again brings back the headline with the plots", async ({ page, faults }) => {
  await page.route("**/runner_bg.wasm", (route) => route.abort());
  await lab.open(page, "#/simulate?model=ricker&b=5");
  await page.unroute("**/runner_bg.wasm");
  await lab.press(page, "Try again");
  await expect(lab.headline(page)).toContainText("equilibrium");
  expect(await lab.traces(page, "series")).not.toEqual([]);
  faults.length = 0;
});

test("a zoom outlasts one tap, and goes with two", async ({ stranger, site }) => {
  const page = await stranger(`${site}#/simulate?model=ricker&show.plot=series`, lab.PHONE);
  await page.clock.install();
  await lab.pinch(page, "series", [50, 200]);
  const { x, y } = await lab.chart(page, "series").boundingBox();
  await page.clock.pauseAt(Date.now() + 60_000);
  await page.touchscreen.tap(x + 150, y + 150);
  await page.clock.runFor(1000);
  expect(lab.keys(page).has("zoom.series.x")).toBe(true);
  await page.touchscreen.tap(x + 150, y + 150);
  await page.touchscreen.tap(x + 154, y + 150);
  await page.clock.resume();
  await expect.poll(() => lab.keys(page).has("zoom.series.x")).toBe(false);
});

test("a slow double click resets the zoom, and leaves the parameter", async ({ page }) => {
  await page.clock.install();
  await lab.open(page, "#/bifurcation?model=ricker&from=10&to=15&columns=64&coexist=0");
  const { x, y } = await lab.chart(page, "diagram").boundingBox();
  await page.clock.pauseAt(Date.now() + 60_000);
  await page.mouse.click(x + 200, y + 150);
  await page.clock.runFor(330);
  await page.mouse.click(x + 200, y + 150);
  await page.clock.runFor(1000);
  await page.clock.resume();
  await expect.poll(() => lab.keys(page).has("from")).toBe(false);
  expect(lab.keys(page).get("b")).toBe("20");
});

test("on a 1280 × 720 projector the plot has the room", async ({ stranger, site }) => {
  const page = await stranger(`${site}#/lessons`, { viewport: { width: 1280, height: 720 } });
  for (const link of [
    "bifurcation?model=ricker&sliders=b&lesson=one-hump&page=1",
    "bifurcation?sliders=c_pa&lesson=route-to-chaos",
    "cycles?sliders=c_pa&lesson=anatomy",
  ]) {
    await lab.open(page, `${site}#/${link}&show.projector=1`);
    for (const part of [
      ".leading > .chart",
      ".instruction",
      ".lesson .primary",
      ".slider:not([hidden])",
    ])
      await expect(page.locator(part)).toBeInViewport({ ratio: 0.99 });
    expect((await page.locator(".leading > .chart").boundingBox()).height).toBeGreaterThan(500);
  }
});

test("on a phone, the end of a lesson shows the way back to each step", async ({
  stranger,
  site,
}) => {
  const phone = { ...lab.PHONE, viewport: { width: 340, height: 700 } };
  const page = await stranger(`${site}#/simulate?model=ricker&lesson=one-hump`, phone);
  await lab.field(page, "Your answer").fill("1234567890".repeat(6));
  await lab.open(page, `${site}#/lessons?lesson=one-hump&page=3`);
  const { x, width } = await page.getByRole("button", { name: "Go there" }).first().boundingBox();
  expect(x + width).toBeLessThan(330);
});
