// The 3-D portrait: its geometry, and turning, reading and saving it.
import { Camera, HOME, moved } from "../../../public/space/camera.js";
import { cube, scaleOf, spanOf } from "../../../public/space/cube.js";
import * as lab from "../lab.js";

const { test, expect } = lab;

function seeded(seed) {
  return () => (seed = (seed * 48271) % 2147483647) / 2147483647;
}

const eyeOf = (page) => lab.keys(page).get("zoom.portrait.eye")?.split(",").map(Number);
const trace = async (page, name) =>
  (await lab.traces(page, "portrait")).find((trace) => trace.name === name);

/** Where the start's diamond is on the screen. */
async function start(page) {
  const box = await lab.chart(page, "portrait").locator(".trace .point").last().boundingBox();
  return [box.x + box.width / 2, box.y + box.height / 2];
}

test("the camera is right-handed and upright, and what is nearer is larger", () => {
  const camera = new Camera([Math.hypot(...HOME), 0, 0], 100);
  // From 3 sides away, a length at x is 3 / (3 − x) times its size.
  for (const [point, seen] of [
    [
      [0, 0.5, 0],
      [50, 0],
    ],
    [
      [0, 0, 0.5],
      [0, 50],
    ],
    [
      [0.5, 0.5, -0.5],
      [60, -60],
    ],
    [
      [-0.5, -0.35, 0],
      [-30, 0],
    ],
  ]) {
    expect(camera.project(point)).toEqual(seen.map((pixels) => expect.closeTo(pixels, 9)));
  }
});

test("a scale holds its values and zero, with a few round ticks", () => {
  const random = seeded(5);
  const value = () => (random() - 0.3) * 10 ** (600 * random() - 300);
  const lists = Array.from({ length: 300 }, () => [value(), null, value()]);
  for (const values of [...lists, [], [0], [5e-324], [-1.7e308, 1.7e308]]) {
    const { place, ticks } = scaleOf("", spanOf([values]));
    const places = [0, ...values, ...ticks].map((value) => Math.abs(place(value ?? 0)));
    expect(Math.max(...places), String(values)).toBeLessThan(0.5 + 1e-9);
    expect(ticks.includes(0) && ticks.length >= 2 && ticks.length <= 6, String(ticks)).toBe(true);
  }
  expect(scaleOf("", spanOf([[12, 273]])).ticks).toEqual([0, 100, 200]);
  expect(scaleOf("", spanOf([[-0.25, 0.35]])).ticks).toEqual([-0.2, 0, 0.2]);
});

test("from any eye the box is finite, and each axis is named unless it is end on", () => {
  const random = seeded(9);
  const scales = ["Larvae", "Pupae", "Adults"].map((name) => scaleOf(name, spanOf([[280]])));
  const box = (eye) => cube(new Camera(eye, 200), scales, [180, 190], {}, 12);
  for (const eye of [
    [0, 0, 0],
    [0, 0, 2],
    [0, 0, -1e-9],
    [2, 0, 0],
    [1e99, -1e99, 0],
  ]) {
    const numbers = box(eye).flatMap(({ x, y }) => [...x, ...y]);
    expect(numbers.every((value) => value === null || Number.isFinite(value))).toBe(true);
  }
  expect(box([2, 0, 0])[2].text).not.toContain("Larvae");
  for (let turn = 0; turn < 300; turn++) {
    const eye = moved(HOME, [7 * random(), 4 * random() - 2, 0]);
    const named = box(eye)[2].text.filter((text) => /^[A-Z]/.test(text));
    const across = scales.filter((_, axis) => Math.abs(eye[axis]) < 0.95 * Math.hypot(...eye));
    expect(named, String(eye)).toEqual(expect.arrayContaining(across.map(({ title }) => title)));
  }
});

test("a drag turns it, the link shows the same, and a double click goes back", async ({
  page,
  stranger,
}) => {
  await lab.open(page, "");
  const [first, [x, y]] = [await trace(page, "This run"), await start(page)];
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + 100, y, { steps: 6 });
  await page.mouse.up();
  const around = (eye = HOME) => Math.atan2(eye[1], eye[0]);
  await expect.poll(() => around() - around(eyeOf(page))).toBeCloseTo(0.8, 2);
  expect(eyeOf(page)[2]).toBe(HOME[2]);
  await lab.settled(page);
  // The start is on the near side, which follows the pointer.
  expect((await start(page))[0]).toBeGreaterThan(x);
  expect(await trace(await stranger(page.url()), "This run")).toEqual(
    await trace(page, "This run"),
  );
  await page.mouse.dblclick(x, y);
  await expect.poll(() => eyeOf(page)).toBeUndefined();
  await expect.poll(() => trace(page, "This run")).toEqual(first);
});

test("keys turn and zoom it, and the wheel zooms only once it has the focus", async ({ page }) => {
  await lab.open(page, "");
  const [portrait, nearness] = [
    lab.chart(page, "portrait"),
    () => Math.hypot(...HOME) / Math.hypot(...(eyeOf(page) ?? HOME)),
  ];
  await portrait.hover();
  await page.mouse.wheel(0, -400);
  await portrait.press("ArrowDown");
  await expect.poll(() => eyeOf(page)?.[2]).toBeGreaterThan(HOME[2]);
  expect(nearness()).toBeCloseTo(1, 2);
  for (let press = 0; press < 4; press++) await portrait.press("+");
  await expect.poll(nearness).toBeCloseTo(2, 2);
  await page.mouse.wheel(0, 200);
  await expect.poll(nearness).toBeLessThan(1.9);
  await portrait.press("Home");
  await expect.poll(() => eyeOf(page)).toBeUndefined();
  await page.getByRole("button", { name: "L–A" }).click();
  await expect(portrait).not.toHaveAttribute("tabindex");
});

test("a point is hovered and saved with three counts, and the SVG is vectors", async ({ page }) => {
  await lab.open(page, "#/simulate?steps=100");
  await page.mouse.move(...(await start(page)));
  await expect(page.locator(".hovertext")).toContainText(/L\W*: 250.*P\W*: 5.*A\W*: 100/);
  const figure = lab.chart(page, "portrait").locator("..");
  const save = async (format) =>
    String(await lab.downloaded(page, `Save the plot as ${format}`, figure));
  const rows = (await save("CSV")).trim().split("\n");
  expect(rows.filter((row) => row.startsWith('"This run"'))).toHaveLength(101);
  expect(rows.at(-1)).toMatch(/^"Start".*,250,5,100$/);
  const svg = await save("SVG");
  expect(svg).not.toContain("<image");
  expect(svg.match(/class="point\b/g)).toHaveLength(101 + 1);
});

test("a sideways swipe turns it, and an upright one only scrolls", async ({ stranger, site }) => {
  const page = await stranger(site, { viewport: { width: 390, height: 844 }, hasTouch: true });
  await lab.chart(page, "portrait").scrollIntoViewIfNeeded();
  const session = await page.context().newCDPSession(page);
  async function swipe(across, down) {
    const { x, y } = await lab.chart(page, "portrait").boundingBox();
    for (let step = 0; step <= 8; step++) {
      const touchPoints = [{ x: x + 100 + step * across, y: y + 100 + step * down }];
      const type = step ? "touchMove" : "touchStart";
      await session.send("Input.dispatchTouchEvent", { type, touchPoints });
    }
    await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    await lab.settled(page);
  }
  await swipe(10, 0);
  await expect.poll(() => eyeOf(page)?.[1]).toBeLessThan(0);
  const [turned, scrolled] = [await trace(page, "Start"), await page.evaluate(() => scrollY)];
  await swipe(0, 10);
  expect(await page.evaluate(() => scrollY)).toBeLessThan(scrolled);
  expect(await trace(page, "Start")).toEqual(turned);
});
