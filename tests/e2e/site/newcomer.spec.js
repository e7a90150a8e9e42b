// The way in, playing, symbols, and figures for a slide.
import * as lab from "../lab.js";

const { test, expect } = lab;

test("the bare URL draws at once, says what this is, and offers three ways in", async ({
  page,
}) => {
  for (const [way, headline] of [
    ["Learn", "Lessons"],
    ["Explore", "As cpa rises"],
    ["Fit my data", /data/i],
  ]) {
    await page.goto("about:blank");
    await lab.open(page, "");
    await expect(lab.chart(page, "series")).toBeInViewport();
    await lab.press(page, way);
    await expect(lab.headline(page)).toContainText(headline);
  }
  await lab.open(page, "#/simulate?v=1");
  await expect(page.getByRole("region", { name: "Welcome" })).toHaveCount(0);
});

test("all twelve views are in sight at any width, at once or after one press", async ({ page }) => {
  await lab.open(page, "#/map?cells=32&boundaries=0");
  // The second is a 1366 × 768 screen at 150%.
  for (const [width, height] of [
    [390, 844],
    [911, 440],
    [1280, 720],
  ]) {
    await page.setViewportSize({ width, height });
    if (width < 1280) await lab.press(page, "Views: Parameter map");
    const links = await page.getByRole("navigation").getByRole("link").all();
    expect(links).toHaveLength(12);
    for (const control of [...links, page.getByRole("button", { name: "Share" })]) {
      await expect(control).toBeInViewport({ ratio: 1 });
    }
    expect(await lab.axeFindings(page)).toEqual([]);
    await page.keyboard.press("Escape");
  }
});

test("a view with nothing to show offers values where it has", async ({ page }) => {
  for (const [link, offer, headline] of [
    ["basins", "Beetles with two attractors", /from .* every 3 steps and from .* every 8 steps/],
    [
      "basins?model=ricker&b=5",
      "Beetles with two phases of a cycle",
      /decides when the peaks come/,
    ],
    ["cycles?model=ricker&b=5", "Beetles in chaos", /11-cycle/],
    ["lattice?b=0.5", "Beetles with nine cycles", /exactly 9 cycles/],
  ]) {
    await lab.open(page, `#/${link}`);
    await lab.press(page, offer);
    await expect(lab.headline(page)).toHaveText(headline);
    await expect(page.locator(".offer")).toHaveCount(0);
  }
});

test("a run plays, pauses and steps, with its cobweb and the pinned run beside it", async ({
  page,
}) => {
  await lab.open(page, "#/simulate?model=ricker&b=5&steps=40");
  await lab.press(page, "Pin this run");
  await lab.type(page, "b", 9);
  const points = async (id, name) =>
    (await lab.traces(page, id)).find((trace) => trace.name === name).y;
  const range = () =>
    lab
      .chart(page, "series")
      .locator(".js-plotly-plot")
      .evaluate((plot) => plot.layout.xaxis.range);
  for (let presses = 0; presses < 2; presses++) await lab.press(page, "Step");
  const next = (b) => b * 50 * Math.exp(-0.5);
  expect(await points("series", "This run")).toEqual([50, expect.closeTo(next(9), 9)]);
  expect(await points("cobweb", "This run")).toEqual([50, expect.closeTo(next(9), 9)]);
  expect(await points("cobweb", "Pinned run")).toEqual([50, expect.closeTo(next(5), 9)]);
  expect((await range())[1]).toBeGreaterThanOrEqual(40);
  await page.getByRole("button", { name: "Play", exact: true }).click();
  await expect(page.locator(".player")).toContainText(/Step ([4-9]|1\d)/);
  await lab.press(page, "Pause");
  const at = Number((await page.locator(".player span").textContent()).slice(5));
  await expect.poll(() => lab.keys(page).get("run.at")).toBe(String(at));
  expect(await points("series", "This run")).toHaveLength(at + 1);
  expect(String(await lab.downloaded(page, "Save the plot as CSV"))).not.toContain(",40,");
  await lab.press(page, "Play");
  await expect.poll(() => lab.keys(page).has("run.at")).toBe(false);
  await expect(page.locator(".player")).toContainText("Step 40");
});

test("a slider plays across its range, in a few still steps with reduced motion", async ({
  page,
}) => {
  await lab.open(page, "#/simulate?model=ricker&b=6&range.b=2,7&steps=20");
  const [play, b] = [page.getByLabel("Play across the range of b"), lab.field(page, "b")];
  await play.click();
  await expect(b).toHaveValue("7");
  await expect(play).toHaveAttribute("aria-pressed", "false");
  await page.emulateMedia({ reducedMotion: "reduce" });
  await play.click();
  const seen = await b.evaluate(async (field) => {
    const values = new Set();
    while (values.size < 3) {
      values.add(field.value);
      await new Promise(requestAnimationFrame);
    }
    return [...values].map(Number);
  });
  // A tenth of the range at a time.
  expect([seen[1] - seen[0], seen[2] - seen[1]]).toEqual([0.5, 0.5]);
  await page.getByLabel("b slider").fill("5");
  await expect(play).toHaveAttribute("aria-pressed", "false");
  await expect(b).toHaveValue("5");
});

test("arrow keys step number fields, and stop at a bound", async ({ page }) => {
  await lab.open(page, "#/simulate?x0=0.38,5,100&mu_a=0.999");
  for (const [name, keys, expected] of [
    ["Steps", ["ArrowUp", "Shift+ArrowUp"], "211"],
    ["Larvae", ["ArrowUp", "ArrowUp", "ArrowUp"], "0.41"],
    ["b", ["ArrowDown"], "10.44"],
    ["mu_a", ["ArrowUp", "ArrowUp"], "1"],
  ]) {
    for (const key of keys) await lab.field(page, name).press(key);
    await expect(lab.field(page, name)).toHaveValue(expected);
  }
  await expect.poll(() => page.url()).toMatch(/b=10.44&.*mu_a=1&.*x0=0.41,5,100&.*steps=211/);
  await expect(page.getByRole("alert")).toHaveCount(0);
});

test("a saved figure has a title, its values and light colours, and no cursor", async ({
  page,
}) => {
  const saved = [];
  for (const colorScheme of ["light", "dark"]) {
    await page.emulateMedia({ colorScheme });
    await lab.open(page, "#/bifurcation?columns=64&coexist=0&exponents=none&title=%3Cb%3EOne");
    await expect(lab.chart(page, "diagram").locator(".shapelayer path")).toHaveCount(1);
    saved.push(await lab.downloaded(page, "Save the plot as PNG"));
  }
  expect(saved[1].equals(saved[0])).toBe(true);
  const read = async () => {
    const svg = String(await lab.downloaded(page, "Save the plot as SVG"));
    return { svg, text: svg.replace(/<[^>]*>|\u200b/g, "") };
  };
  const { svg, text } = await read();
  expect(text).toMatch(/&#60;b&#62;One: Bifurcation diagram.*b = 10\.45.*μa = 0\.96/);
  expect(svg).not.toContain("data-index");
  await lab.open(page, "#/fit?data=example-cycles&b=3");
  const fit = (await read()).text;
  expect(fit).toMatch(/b = 1\d\.\d+.*verdict: .*Sound/);
});

test("the map's legend follows the dark theme", async ({ page }) => {
  await page.emulateMedia({ colorScheme: "dark" });
  await lab.open(page, "#/map?cells=32");
  const legend = lab.chart(page, "map").locator(".legend");
  await expect(legend.locator(".bg")).toHaveCSS("fill-opacity", "0");
  await expect(legend.locator("text").first()).toHaveCSS("fill", "rgb(195, 198, 201)");
  await expect(legend.locator(".js-line").first()).toHaveCSS("stroke", "rgb(233, 232, 227)");
});

test("no view shows a symbol as it is typed", async ({ page }) => {
  const pin = encodeURIComponent("model=lpa&c_pa=0.2&x0=251,5,100");
  const fit = "fit?data=example-chaos&method=auto&fix=mu_l:0.2@all&detail=";
  for (const link of [
    `simulate?pin=${pin}`,
    "bifurcation?columns=64",
    "map?cells=32",
    "data?data=example-cycles",
    "experiments?experiment=virtual",
    "experiments?experiment=schedule&schedule=c_pa&schedule_values=0.3,0.4",
    ...["profiles", "regimes", "tests"].map((detail) => fit + detail),
  ]) {
    await lab.open(page, `#/${link}`);
    await lab.press(page, "Share");
    const text = await page.locator(".workspace").textContent();
    expect(text.match(/.{0,30}(c_(el|ea|pa)|mu_[la]|x0).{0,20}/g), link).toBeNull();
  }
});

test("a headline's term opens its definition", async ({ page }) => {
  await lab.open(page, "#/simulate");
  await lab.press(page, "chaos");
  await expect(page.locator(".definition")).toContainText(/^Chaos: .*never repeat/);
  await page.keyboard.press("Enter");
  await expect(page.locator(".definition")).toHaveCount(0);
});

test("Basins borrows values with something to see, and gives them back", async ({ page }) => {
  await lab.open(page, "#/simulate");
  await lab.go(page, "Basins");
  await expect(lab.headline(page)).toContainText("The start decides");
  await lab.go(page, "Simulate");
  expect(lab.keys(page).get("c_pa")).toBe("0.35");
  await lab.type(page, "c_pa", 0.36);
  await lab.go(page, "Basins");
  expect(lab.keys(page).get("c_pa")).toBe("0.36");
});
