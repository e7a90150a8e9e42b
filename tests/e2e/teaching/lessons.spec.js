// The built-in lessons, on a phone, a laptop and a projector.
import { readContent } from "../../../scripts/site/content.js";
import * as lab from "../lab.js";

const { test, expect } = lab;
const LAPTOP = { viewport: { width: 1366, height: 768 } };
const SIDEWAYS = { viewport: { width: 844, height: 390 } };
const guide = (page) => page.getByRole("region", { name: "Lesson" });

/** A lesson's file, read apart from the app's own reader. */
function stepsOf(file) {
  const [, ...blocks] = file.split("\n## ");
  return blocks.map((block) => {
    const field = (label) => block.match(new RegExp(`^${label}: ((?:.+\n?)+)`, "m"))?.[1].trim();
    // Symbols are typeset, so the words up to the first are compared.
    const words = (label) =>
      field(label)
        .replaceAll("\n", " ")
        .split(/[$*]|\w+_/)[0];
    const keys = new URLSearchParams(field("Link").split("?")[1]);
    return { keys, task: words("Try"), answer: words("Answer"), right: field("Right choice") };
  });
}

/** In the page: which of the things that a step needs are not wholly in sight and uncovered. */
function outOfSight() {
  const chart = document.querySelector(".leading > .chart");
  const sliders = document.querySelectorAll(".chosen .slider:not([hidden]) input");
  const labels = chart.querySelectorAll(".xtitle, .ytitle, .xtick text");
  const isSeen = (element, within = element) => {
    const { left, right, top, bottom } = element.getBoundingClientRect();
    const isOnTop = (y) => within.contains(document.elementFromPoint((left + right) / 2, y));
    return left >= -1 && right <= innerWidth + 1 && isOnTop(top + 2) && isOnTop(bottom - 2);
  };
  // On its side, a phone scrolls long words behind the question.
  const words = innerHeight > 500 ? ".instruction" : ".instruction h2";
  const asked = `${words}, .question fieldset, .player`;
  const parts = [...document.querySelectorAll(asked), chart, ...sliders];
  const hidden = parts
    .filter((part) => !isSeen(part))
    .map((part) => part.ariaLabel ?? part.className);
  const cut = [...labels]
    .filter((label) => !isSeen(label, chart))
    .map((label) => label.textContent);
  return { hidden: [...hidden, ...cut], sliders: sliders.length / 2, plot: chart.dataset.chart };
}

async function expectInSight(page, keys) {
  await expect.poll(async () => (await page.evaluate(outOfSight)).hidden).toEqual([]);
  const { sliders, plot } = await page.evaluate(outOfSight);
  expect(sliders).toBe(keys.get("sliders")?.split(",").length ?? 0);
  expect(plot).toBe(keys.get("show.plot") ?? plot);
  expect(await page.evaluate(() => scrollY)).toBe(0);
  expect((await lab.chart(page, plot).boundingBox()).height).toBeGreaterThan(
    Math.min(280, page.viewportSize().height / 2),
  );
}

for (const { id, file } of readContent().lessons) {
  test(`every step of the lesson ${id} opens with all in sight, on a phone and a laptop`, async ({
    stranger,
    site,
  }) => {
    const page = await stranger(`${site}#/lessons`, lab.PHONE);
    await lab.press(page, file.slice(2, file.indexOf("\n")));
    for (const [index, step] of stepsOf(file).entries()) {
      if (index) await lab.press(page, "Next step");
      await expect(guide(page)).toContainText(step.task);
      for (const { viewport } of [LAPTOP, SIDEWAYS, lab.PHONE]) {
        await page.setViewportSize(viewport);
        await lab.settled(page);
        await expectInSight(page, step.keys);
      }
      // A key that the step's link gets wrong would be dropped from the address.
      for (const [key, value] of step.keys) {
        if (key !== "experiment") expect(lab.keys(page).get(key), key).toContain(value);
      }
      await expect(page.getByRole("alert")).toHaveCount(0);
      await expect(guide(page).locator(".answer")).toBeHidden();
      await guide(page).getByText("Show the answer").tap();
      await expect(guide(page).locator(".answer")).toBeVisible();
      await expect(guide(page).locator(".answer")).toContainText(step.answer);
      if (!step.right) continue;
      await guide(page).getByRole("radio", { name: step.right, exact: true }).tap();
      await expect(guide(page).getByRole("status")).toHaveText("Right.");
    }
    await lab.press(page, "Finish");
    await expect(lab.headline(page)).toContainText("You have reached the end");
  });
}

test("a link shows its sliders over their ranges and its plot, and the drawer hides no plot", async ({
  stranger,
  site,
}) => {
  const link = `${site}#/simulate?sliders=b,c_pa&range.b=9,12&show.plot=portrait&note=Look`;
  const page = await stranger(link, lab.PHONE);
  await expectInSight(page, lab.keys(page));
  await page.getByLabel("b slider").press("End");
  await expect.poll(() => lab.keys(page).get("b")).toBe("12");
  for (const other of [
    "simulate?model=ricker&sliders=b&lesson=one-hump",
    "bifurcation?columns=64",
  ]) {
    const phone = await stranger(`${site}#/${other}`, lab.PHONE);
    await lab.press(phone, "Model and parameters");
    const [plot, drawer] = [".leading > .chart", ".panel"].map((selector) =>
      phone.locator(selector),
    );
    await expect(plot).toBeInViewport({ ratio: 0.99 });
    const { y, height } = await plot.boundingBox();
    expect(y + height).toBeLessThanOrEqual((await drawer.boundingBox()).y + 1);
  }
});

test("a pinch zooms about the fingers, and a tap on the diagram sets its parameter", async ({
  stranger,
  site,
}) => {
  let page = await stranger(`${site}#/simulate?steps=200&show.plot=series`, lab.PHONE);
  const range = (key) => lab.keys(page).get(key).split(",").map(Number);
  await lab.pinch(page, "series", [50, 200]);
  const [from, to] = range("zoom.series.x");
  expect(to - from).toBeCloseTo(200 / 4, 0);
  await lab.press(page, "Reset zoom");
  expect(lab.keys(page).has("zoom.series.x")).toBe(false);
  await lab.pinch(page, "portrait", [100, 200]);
  expect(Math.hypot(...range("zoom.portrait.eye"))).toBeCloseTo(Math.hypot(1.75, 1.15, 0.7) / 2, 2);

  page = await stranger(`${site}#/bifurcation?sliders=c_pa&columns=256&coexist=0`, lab.PHONE);
  const panel = await lab.chart(page, "diagram").locator(".xy .nsewdrag").boundingBox();
  await page.touchscreen.tap(panel.x + 0.5 * panel.width, panel.y + 50);
  await expect.poll(() => Number(lab.keys(page).get("c_pa"))).toBeCloseTo(0.5, 2);
  await lab.pinch(page, "diagram", [100, 200]);
  expect(lab.keys(page).get("to") - lab.keys(page).get("from")).toBeCloseTo(0.5, 2);
});

test("terms stand outside the answer, and a mistyped lesson is reported", async ({ page }) => {
  await lab.open(page, "#/simulate?model=ricker&lesson=one-hump");
  await guide(page).getByText("Terms: Cobweb").click();
  await expect(guide(page).getByText("stepping between the curve")).toBeVisible();
  await expect(guide(page).locator(".answer")).toBeHidden();
  await lab.open(page, "#/simulate?lesson=route-to-chaos&page=1");
  await expect(guide(page)).toContainText("thousandfold");
  await expect(guide(page).locator("dt", { hasText: "Fold" })).toHaveCount(0);
  for (const [link, message] of [
    ["lessons?lesson=one-hmup", "no lesson called “one-hmup”. Did you mean “one-hump”?"],
    ["simulate?lesson=one-hump&page=3", "no such step"],
    ["simulate?lesson.text=eNrLSM", "cut short"],
  ]) {
    await lab.open(page, `#/${link}`);
    await expect(page.getByRole("alert")).toContainText(message);
  }
});

test("a projector has large type, thick lines, only the chosen controls, and keys", async ({
  stranger,
  site,
}) => {
  const page = await stranger(`${site}#/lessons`, LAPTOP);
  await lab.press(page, "From one hump to chaos");
  const sizes = () =>
    lab
      .chart(page, "cobweb")
      .evaluate((chart) => [
        ...[chart.querySelector(".xtitle"), document.querySelector(".instruction p")].map((text) =>
          parseFloat(getComputedStyle(text).fontSize),
        ),
        parseFloat(getComputedStyle(chart.querySelector(".js-line")).strokeWidth),
      ]);
  const before = await sizes();
  await lab.press(page, "Projector");
  (await sizes()).forEach((size, i) => expect(size).toBeGreaterThan(1.4 * before[i]));
  await expectInSight(page, lab.keys(page));
  await expect(page.getByRole("combobox")).toHaveCount(0);
  await expect(page.getByRole("navigation")).toHaveCount(0);
  expect(await lab.axeFindings(page)).toEqual([]);
  for (const [key, step] of [
    ["ArrowRight", 2],
    ["PageDown", 3],
    ["PageDown", 3],
    ["ArrowLeft", 2],
  ]) {
    await page.keyboard.press(key);
    await expect(guide(page)).toContainText(`step ${step} of 3`);
  }
  expect(lab.keys(page).get("show.projector")).toBe("1");
  await lab.press(page, "All controls");
  await expect(page.getByRole("combobox", { name: "Noise" })).toBeVisible();
  await page.keyboard.press("Escape");
  await expect(page.getByRole("navigation")).toBeVisible();
});

test("a legend stays off its plot when both change size", async ({ page }) => {
  await lab.open(page, "#/basins?c_pa=0.27");
  await lab.press(page, "Share");
  await lab.press(page, "Projector mode");
  const [legend, raster] = await Promise.all(
    [".legend", ".raster"].map((selector) =>
      lab.chart(page, "basins").locator(selector).boundingBox(),
    ),
  );
  expect(legend.y + legend.height).toBeLessThan(raster.y + 2);
});
