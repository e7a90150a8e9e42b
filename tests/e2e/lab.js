// What the browser tests share. Every test fails on a console error or a request to another origin.
import { existsSync, readFileSync } from "node:fs";
import { test as base, expect } from "@playwright/test";
import { serve } from "../../scripts/static-server.js";

export { expect };

export const test = base.extend({
  site: [
    // eslint-disable-next-line no-empty-pattern
    async ({}, use) => {
      const server = await serve("dist", 0, "/courses/bio-101/lab/");
      await use(server.url);
      server.close();
    },
    { scope: "worker" },
  ],
  baseURL: ({ site }, use) => use(site),
  faults: [
    async ({ context, site }, use) => {
      const faults = [];
      watch(context, site, faults);
      await use(faults);
      expect(faults).toEqual([]);
    },
    { auto: true },
  ],
  /** Opens a URL in a profile that has never seen the site. */
  stranger: async ({ browser, site, faults, viewport }, use) => {
    const contexts = [];
    await use(async (url, options = {}) => {
      const context = await browser.newContext({ viewport, serviceWorkers: "block", ...options });
      contexts.push(context);
      watch(context, site, faults);
      return open(await context.newPage(), url);
    });
    await Promise.all(contexts.map((context) => context.close()));
  },
});

function watch(context, site, faults) {
  context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  context.on("weberror", (error) => faults.push(String(error.error())));
  context.on("request", (request) => {
    const url = request.url();
    if (!url.startsWith(site) && !/^(blob|data):/.test(url)) faults.push(`request to ${url}`);
  });
}

/** In the page: waits until no job is running and no chart is waiting, for several frames. */
export async function untilCalm() {
  for (let calm = 0; calm < 9;) {
    await new Promise(requestAnimationFrame);
    calm = document.querySelector("[aria-busy], .loading") ? 0 : calm + 1;
  }
}

export async function settled(page) {
  await page.evaluate(untilCalm);
  expect(await page.locator("body").innerText()).not.toMatch(/\bNaN\b/);
  await expect(page.locator("[data-failure]")).toHaveCount(0);
  expect(await page.evaluate(missingPanels)).toEqual([]);
}

/** In the page: the panels that a figure asks for and its plot lacks. */
export function missingPanels() {
  return [...document.querySelectorAll(".js-plotly-plot")].flatMap((plot) =>
    Object.keys(plot.layout)
      .filter((name) => name.startsWith("yaxis") && !plot._fullLayout[name])
      .map((name) => `${plot.parentNode.dataset.chart} ${name}`),
  );
}

export async function open(page, link) {
  await page.goto(link);
  await settled(page);
  return page;
}

export async function go(page, view) {
  const menu = page.getByRole("button", { name: /^Views/ });
  if (await menu.isVisible()) await menu.click();
  await page.getByRole("navigation").getByRole("link", { name: view, exact: true }).click();
  await settled(page);
}

export async function press(page, name) {
  await page.getByRole("button", { name, exact: true }).first().click();
  await settled(page);
}

export const field = (page, name) => page.getByRole("textbox", { name, exact: true });

export async function type(page, name, value) {
  await field(page, name).fill(String(value));
  await field(page, name).press("Enter");
  await settled(page);
}

export async function choose(page, name, label) {
  await page.getByRole("combobox", { name, exact: true }).selectOption({ label });
  await settled(page);
}

export const PHONE = { hasTouch: true, isMobile: true, viewport: { width: 390, height: 844 } };

/** Moves two fingers on a plot, from one distance apart to another, about a place given in shares. */
export async function pinch(page, id, [from, to], [across, down] = [0.5, 0.3]) {
  await chart(page, id).scrollIntoViewIfNeeded();
  const box = await chart(page, id).boundingBox();
  const [x, y] = [box.x + across * box.width, box.y + down * box.height];
  const session = await page.context().newCDPSession(page);
  const touch = (type, apart) =>
    session.send("Input.dispatchTouchEvent", {
      type,
      touchPoints: apart ? [-1, 1].map((side, id) => ({ id, x: x + (side * apart) / 2, y })) : [],
    });
  await touch("touchStart", from);
  for (const share of [0.3, 0.6, 1]) await touch("touchMove", from + share * (to - from));
  await touch("touchEnd");
  await settled(page);
}

/** The serious findings of axe, with every fold open. */
export async function axeFindings(page) {
  await page.evaluate(() =>
    document.querySelectorAll("details").forEach((fold) => (fold.open = true)),
  );
  await page.evaluate(readFileSync("node_modules/axe-core/axe.min.js", "utf8"));
  const { violations } = await page.evaluate(() =>
    window.axe.run({ preload: false, resultTypes: ["violations"] }),
  );
  const serious = violations.filter((violation) =>
    ["serious", "critical"].includes(violation.impact),
  );
  return serious.map((violation) => `${violation.id}: ${violation.nodes[0].html.slice(0, 200)}`);
}

export const headline = (page) => page.locator("main h1");
export const standing = (page) => page.locator("main .standing");
export const chart = (page, id) => page.locator(`[data-chart="${id}"]`);
export const keys = (page) => new URLSearchParams(page.url().split("?")[1]);

/** In the page: a plot's traces as the app gave them, before they were condensed. */
export function tracesOf(plot) {
  return plot.data
    .filter((trace) => !trace.isTarget)
    .map((trace) => ({ ...trace, ...trace.whole }));
}

export const traces = (page, id) => chart(page, id).locator(".js-plotly-plot").evaluate(tracesOf);

export function picture(page, id) {
  return chart(page, id)
    .locator(".raster canvas")
    .evaluate((canvas) => canvas.toDataURL());
}

/** The share of the inked pixels of one screenshot, `expected`, that differ in another. */
export function inkChanged(page, actual, expected) {
  const pictures = [actual, expected].map((bytes) => bytes.toString("base64"));
  return page.evaluate(async (pictures) => {
    const [ours, theirs] = await Promise.all(
      pictures.map(async (text) => {
        const bytes = Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
        const image = await createImageBitmap(new Blob([bytes]));
        const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
        context.drawImage(image, 0, 0);
        return context
          .getImageData(0, 0, image.width, image.height)
          .data.filter((_, i) => i % 4 === 1);
      }),
    );
    // Edges differ a little, so a pixel counts when it is inked in one and blank in the other.
    const changed = ours.filter(
      (green, i) => Math.max(green, theirs[i]) > 250 && Math.min(green, theirs[i]) < 170,
    );
    return changed.length / theirs.filter((green) => green < 170).length;
  }, pictures);
}

/** The cells of a table, row by row. */
export function cells(page, name) {
  const rows = page.getByRole("table", { name, exact: true }).locator("tbody tr");
  return rows.evaluateAll((all) => all.map((row) => [...row.cells].map((c) => c.textContent)));
}

export function realFile(name) {
  if (process.env.BEETLELAB_NEEDS_DATA)
    expect(existsSync("../shared/data"), ".ci/run needs ../shared/data").toBe(true);
  test.skip(!existsSync("../shared/data"), "../shared/data is absent");
  return `../shared/data/${name}`;
}

export const csv = (text, name = "counts.csv") => ({
  name,
  mimeType: "text/csv",
  buffer: Buffer.from(text),
});

export async function upload(page, file) {
  await page.getByLabel("Choose a file").setInputFiles(file);
  await page.getByRole("button", { name: "Cancel import" }).waitFor();
  await settled(page);
}

export async function addFile(page, file) {
  await upload(page, file);
  await press(page, "Add to library");
  await page.getByRole("button", { name: "Fit these data" }).waitFor();
  await settled(page);
}

export async function fitFile(page, file) {
  await open(page, "#/data");
  await addFile(page, file);
  await press(page, "Fit these data");
}

export async function downloaded(page, name, within = page) {
  const click = within.getByRole("button", { name, exact: true }).first().click();
  const [download] = await Promise.all([page.waitForEvent("download"), click]);
  return readFileSync(await download.path());
}

/** The chaos experiment, fitted as its authors did. */
export async function fitHunt(page) {
  await open(page, "#/data");
  await addFile(page, realFile("hunt.csv"));
  await press(page, "Fit these data");
  await choose(page, "Method", "Maximum likelihood");
  await type(page, "Cultures", "1-24");
  await type(page, "From week", 0);
  await type(page, "To week", 80);
  await press(page, "Fix a parameter");
  await choose(page, "Fix", "μₐ");
  await type(page, "At", 0.96);
  await choose(page, "For", "manipulated");
}

/** Opens Share, and gives the link that it copies. */
export async function sharedLink(page) {
  if (!(await page.getByRole("button", { name: "Copy embed code" }).isVisible()))
    await press(page, "Share");
  await press(page, "Copy link");
  return page.evaluate(() => navigator.clipboard.readText());
}

/** In the page: leaves localStorage no room. */
export function fillStorage() {
  for (let size = 1 << 22, n = 0; size >= 1; n++) {
    try {
      localStorage.setItem(`other${n}`, "x".repeat(size));
    } catch {
      size >>= 1;
    }
  }
  // A value grows by less than a new key takes.
  try {
    for (;;) localStorage.setItem("other0", `${localStorage.getItem("other0") ?? ""}x`);
  } catch {
    return localStorage.length;
  }
}

/** In the page: whether leaving it would ask first. */
export const asksBeforeLeaving = () =>
  !window.dispatchEvent(new Event("beforeunload", { cancelable: true }));

/** Drops files, each a name and its text, on the page. */
export async function drop(page, files) {
  await page.evaluate((files) => {
    const dataTransfer = new DataTransfer();
    for (const [name, text] of files) dataTransfer.items.add(new File([text], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
  }, files);
  await settled(page);
}
