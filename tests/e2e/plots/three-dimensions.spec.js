// The 3-D portrait: turning, reading and saving it.
import { HOME } from "../../../public/space/camera.js";
import * as lab from "../lab.js";

const { test, expect } = lab;

const eyeOf = (page) => lab.keys(page).get("zoom.portrait.eye")?.split(",").map(Number);
const trace = async (page, name) =>
  (await lab.traces(page, "portrait")).find((trace) => trace.name === name);

/** Where the start's diamond is on the screen. */
async function start(page) {
  const box = await lab.chart(page, "portrait").locator(".trace .point").last().boundingBox();
  return [box.x + box.width / 2, box.y + box.height / 2];
}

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
