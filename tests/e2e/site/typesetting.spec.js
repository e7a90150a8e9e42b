import { statSync } from "node:fs";
import * as lab from "../lab.js";

const { test, expect } = lab;

const height = async (element) => (await element.boundingBox()).height;

async function open(page, link) {
  await lab.open(page, link);
  await page.evaluate(() => document.fonts.ready);
  return page.locator(".equations");
}

/** The fonts that Chromium drew the text of these elements with. */
async function fontsOf(page, selector) {
  const session = await page.context().newCDPSession(page);
  const { root } = await session.send("DOM.getDocument");
  await session.send("CSS.enable");
  const { nodeIds } = await session.send("DOM.querySelectorAll", { nodeId: root.nodeId, selector });
  const used = nodeIds.map((nodeId) => session.send("CSS.getPlatformFontsForNode", { nodeId }));
  return (await Promise.all(used)).flatMap(({ fonts }) => fonts);
}

test("a bracket is as tall as its fraction, by a font of at most 20 kB", async ({ page }) => {
  const files = [];
  page.on("request", (request) => files.push(...(request.url().match(/fonts\/.*/) ?? [])));
  const bracketed = (await open(page, "")).locator("mrow:has(> mfrac)").first();
  const fraction = await height(bracketed.locator("mfrac"));
  expect(await height(bracketed.locator("> mo").first())).toBeGreaterThan(0.9 * fraction);
  expect(files).toEqual(["fonts/math.woff2"]);
  expect(statSync(`public/${files[0]}`).size).toBeLessThanOrEqual(20_000);
});

test("a typed model needs no font of the system's", async ({ page }) => {
  const model = [
    "N' = if(N <= K_Max, sqrt(h/N)*2, abs(Λ - N/K_Max)^theta)",
    "K_Max = 9\nh = 2\nΛ = 3\ntheta = 0.5\nN = 1",
  ].join("\n");
  const equations = await open(page, `#/simulate?v=1&model=custom&eq=${encodeURIComponent(model)}`);
  const cases = await height(equations.locator("mtable"));
  expect(await height(equations.locator("mo:has(+ mtable)"))).toBeGreaterThan(0.9 * cases);
  const fonts = await fontsOf(page, ".equations :is(mi, mn, mo, mtext)");
  expect(fonts).not.toEqual([]);
  expect(fonts.filter((font) => !font.isCustomFont)).toEqual([]);
});
