import * as lab from "../lab.js";

const { test, expect } = lab;
const SENSITIVE =
  "v=1&b=11.6772&c_el=0.009264&c_ea=0.01097&c_pa=0.01779&mu_l=0.5129&mu_a=0.1108&x0=70,35,64";
const number = (page, key) => Number(lab.keys(page).get(key));

/** The place on the screen of a point given as shares of the top panel, from its top left. */
async function spot(page, id, across, down) {
  const box = await lab.chart(page, id).locator(".xy .nsewdrag").boundingBox();
  return [box.x + across * box.width, box.y + down * box.height];
}

test("the diagram lists its bifurcations, zooms, comes back, and takes a click", async ({
  page,
}) => {
  await lab.open(page, `#/bifurcation?${SENSITIVE}&sweep=mu_a`);
  const listed = (await lab.cells(page, "Bifurcations"))
    .slice(0, 4)
    .map(([at, kind]) => [Number(at).toFixed(3), kind]);
  expect(listed).toEqual([
    ["0.012", "Flip"],
    ["0.357", "Flip"],
    ["0.364", "Fold"],
    ["0.755", "Neimark–Sacker"],
  ]);
  expect(String(await lab.cells(page, "Coexisting attractors"))).toContain(
    "equilibrium and 2-cycle",
  );
  const whole = await lab.picture(page, "diagram");

  await page.mouse.move(...(await spot(page, "diagram", 0.3, 0.1)));
  await page.mouse.down();
  await page.mouse.move(...(await spot(page, "diagram", 0.4, 0.6)), { steps: 5 });
  await page.mouse.up();
  await expect.poll(() => number(page, "to")).toBeCloseTo(0.4, 2);
  await lab.settled(page);
  expect(await lab.cells(page, "Bifurcations")).toHaveLength(2);
  expect((await lab.picture(page, "diagram")) === whole).toBe(false);
  await lab.press(page, "Zoom out");
  expect((await lab.picture(page, "diagram")) === whole).toBe(true);

  await page.mouse.click(...(await spot(page, "diagram", 0.6, 0.2)));
  await expect(page.locator(".verdict")).toContainText("equilibrium");
  expect(number(page, "mu_a")).toBeCloseTo(0.6, 2);
  await lab.settled(page);
  const ticks = await lab.chart(page, "attractor").locator(".xtick").allTextContents();
  expect(ticks).toContain("0");
  await lab.chart(page, "diagram").locator(".xy2 .nsewdrag").click();
  await expect.poll(() => number(page, "mu_a")).toBeCloseTo(0.5, 2);
});

test("the diagram takes noise, the spectrum and a dataset's counts", async ({ page }) => {
  await lab.open(
    page,
    "#/bifurcation?v=1&noise=sqrt&lattice=1&exponents=spectrum&columns=128&periods=0&data=example-chaos&scale=sqrt&observed=1",
  );
  const traces = await lab.traces(page, "diagram");
  expect(traces.map((trace) => trace.name)).toEqual([
    "Exponent 1",
    "Exponent 2",
    "Exponent 3",
    "Observed",
    "Other conditions",
  ]);
  expect([...new Set(traces[3].x)]).toEqual(expect.arrayContaining([0.05, 0.25, 0.35, 0.5]));
  // The controls, whose adults were left to live, are marked apart and not cut off.
  expect(new Set(traces[4].x).size).toBe(1);
  const plot = lab.chart(page, "diagram").locator(".js-plotly-plot");
  const top = await plot.evaluate((element) => element.layout.yaxis.range[1]);
  expect(top).toBeGreaterThan(Math.max(...traces[3].y, ...traces[4].y));
  await expect(page.locator(".verdict")).toContainText("Without noise");
});

test("coexisting attractors have the same colours on their branches and beside them", async ({
  page,
}) => {
  await lab.open(page, `#/bifurcation?${SENSITIVE}&sweep=mu_a&from=0.34&to=0.38&columns=256`);
  await page.mouse.click(...(await spot(page, "diagram", 0.5, 0.2)));
  await expect(page.getByText("from different starts: equilibrium and 2-cycle.")).toBeVisible();
  await lab.settled(page);
  const beside = await lab.traces(page, "attractor");
  expect(beside.toReversed().map(({ name, x }) => [name, x.length])).toEqual([
    ["Equilibrium", 1],
    ["2-cycle", 2],
  ]);
  const branches = await lab.traces(page, "diagram");
  for (const { marker } of beside) {
    const values = branches.find(({ line }) => line?.color === marker.color).x.filter(Boolean);
    expect(Math.min(...values)).toBeCloseTo(0.3573, 3);
    expect(Math.max(...values)).toBeCloseTo(0.3638, 3);
  }
});

test("the map shows boundaries and a fit's joint region, and takes a click", async ({ page }) => {
  await lab.open(page, "#/data");
  await lab.addFile(page, lab.realFile("FlourBeetle_LPA.csv"));
  await lab.open(
    page,
    `#/map?v=1&map_x=mu_a&map_y=b&y_from=0&y_to=30&cells=96&data=${lab.keys(page).get("data")}`,
  );
  await page.getByLabel("Show the fit").check();
  await lab.press(page, "Use the estimates");
  // Those without points stand in the legend.
  const all = await lab.traces(page, "map");
  const drawn = all.filter((trace) => trace.y[0] !== null);
  const named = Object.fromEntries(drawn.map((trace) => [trace.name, trace]));
  expect(named.Estimate.y[0]).toBeCloseTo(10.373, 2);
  // The joint region reaches past the interval of b by itself, 5.615 to 19.165.
  expect(Math.min(...named["Joint 95% region"].y)).toBeLessThan(5.615);
  expect(Math.max(...named["Joint 95% region"].y)).toBeGreaterThan(19.165);
  expect(all.map((trace) => trace.name)).toEqual(
    expect.arrayContaining(["Flip", "Neimark–Sacker", "2-cycle"]),
  );
  await lab.chart(page, "map").scrollIntoViewIfNeeded();
  await page.mouse.click(...(await spot(page, "map", 0.5, 0.75)));
  await expect.poll(() => number(page, "b")).toBeCloseTo(7.5, 0);
  expect(number(page, "mu_a")).toBeCloseTo(0.5, 1);
});

test("a raster says what is under the pointer", async ({ page }) => {
  const read = async (id, across, down) => {
    await page.mouse.move(...(await spot(page, id, across, down)), { steps: 3 });
    const text = await page.locator(".readout").textContent();
    const numbers = text.replaceAll("−", "-").match(/(?<![\w])-?[\d.]+(?![\d-])/g);
    return { text, numbers: numbers.map(Number) };
  };
  // The Ricker map's equilibrium has the multiplier 1 − ln b, and flips at b = e².
  const plane = "#/map?model=ricker&map_x=b&x_from=0&x_to=20&cells=20";
  await lab.open(page, plane);
  expect((await read("map", 0.225, 0.5)).text).toMatch(/^Equilibrium\n/);
  const cycle = await read("map", 0.525, 0.5);
  expect(cycle.text).toMatch(/^2-cycle\n/);
  expect(cycle.numbers[0]).toBeCloseTo(10.5, 1);
  await page.mouse.move(0, 0);
  await expect(page.locator(".readout")).toHaveCount(0);

  await lab.open(page, `${plane}&colour=exponent`);
  const [low, high] = (await read("map", 0.325, 0.5)).numbers;
  expect(low).toBeLessThan(Math.log(Math.log(6.5) - 1));
  expect(high).toBeGreaterThan(Math.log(Math.log(6.5) - 1));
  await expect(lab.chart(page, "map").locator(".colorbar")).toContainText("≤ −0.5");

  await lab.open(page, "#/bifurcation?model=ricker&from=0&to=20&coexist=0");
  expect((await read("diagram", 0.25, 0.1)).text).toMatch(/^\((4\.9|5)[\d.]*, [\d.]+\)$/);
});

test("the map's fit is of the treatment that is chosen", async ({ page }) => {
  await lab.open(page, "#/map?v=1&cells=32&data=example-chaos&scale=sqrt&overlay=1");
  const names = await page.getByLabel("Treatment").locator("option").allTextContents();
  const name = names.find((text) => text.includes("0.25"));
  await lab.choose(page, "Treatment", name);
  const estimate = (await lab.traces(page, "map")).find((trace) => trace.name === "Estimate");
  expect(estimate.x).toEqual([0.25]);
  await lab.press(page, "Use the estimates");
  expect(number(page, "c_pa")).toBe(0.25);
});

test("a slow map's bar advances, and goes when it is cancelled", async ({ page }) => {
  await page.goto("#/map?cells=1024&map_steps=50000&boundaries=0");
  const bar = page.getByRole("progressbar");
  const share = () => bar.evaluate((progress) => progress.position);
  await expect.poll(share).toBeGreaterThan(0);
  await expect.poll(share).toBeGreaterThan(await share());
  await lab.press(page, "Cancel");
  await expect(page.getByRole("alert")).toContainText("Cancelled");
  await expect(bar).toHaveCount(0);
});
