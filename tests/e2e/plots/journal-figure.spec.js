import { crc32 } from "node:zlib";
import * as lab from "../lab.js";

const { test, expect } = lab;

const dialog = (page) => page.getByRole("dialog", { name: "Figure for a journal" });
const opener = (page) => page.getByRole("button", { name: /^Figure: / });
const titles = (page) => dialog(page).getByRole("heading", { level: 3 });
const savedSvg = async (page) => String(await lab.downloaded(page, "Save SVG"));

async function collect(page, id) {
  const figure = page.locator(".figure", { has: lab.chart(page, id) });
  await figure.getByRole("button", { name: "Add the plot to a figure" }).click();
  await expect(dialog(page)).toContainText("Added as panel");
  await lab.settled(page);
}

/** In the page: an SVG as it would be printed. */
function printed(source) {
  const svg = new DOMParser().parseFromString(source, "image/svg+xml").documentElement;
  svg.style.position = "fixed";
  document.body.append(svg);
  const edge = svg.getBoundingClientRect();
  const pointsPerUnit = (0.75 * edge.width) / svg.viewBox.baseVal.width;
  const all = (selector) => [...svg.querySelectorAll(selector)];
  const size = (text) => pointsPerUnit * parseFloat(getComputedStyle(text).fontSize);
  const isOutside = ({ left, right, width }) => width && (left < edge.left || right > edge.right);
  const found = {
    width: svg.getAttribute("width"),
    smallest: Math.min(...all("text, tspan").map(size)),
    texts: all("text").map((text) => text.textContent),
    italics: all("[font-style=italic]").map((text) => text.textContent),
    outside: all("text").filter((text) => isOutside(text.getBoundingClientRect())).length,
    ids: all("[id]").map(({ id }) => id),
    references: [...source.matchAll(/url\(#([^)]+)\)/g)].map((match) => match[1]),
    images: all("image").length,
    links: all("a").length,
  };
  svg.remove();
  return found;
}

test("plots of two views become one figure of the printed size", async ({ page }) => {
  await lab.open(page, "#/simulate");
  await expect(opener(page)).toHaveCount(0);
  await collect(page, "portrait");
  await page.keyboard.press("Escape");
  await lab.open(page, "#/bifurcation?columns=64");
  await collect(page, "diagram");
  for (const [label, millimetres, pixels] of [
    ["170 mm, two columns", 170, 4016],
    ["85 mm, one column", 85, 2008],
  ]) {
    await lab.choose(page, "Width", label);
    await expect(dialog(page)).not.toContainText("Not all the labels");
    const svg = await page.evaluate(printed, await savedSvg(page));
    expect(svg).toMatchObject({ width: `${millimetres}mm`, outside: 0, images: 1 });
    expect(svg.smallest).toBeGreaterThanOrEqual(7);
    expect(svg.texts).toEqual(expect.arrayContaining(["a", "b", "Adults eating pupae, cpa"]));
    expect(svg.texts).not.toContain("Bifurcation diagram");
    expect(svg.italics).toContain("c");
    expect(new Set(svg.ids).size).toBe(svg.ids.length);
    expect(svg.ids).toEqual(expect.arrayContaining(svg.references));

    const png = await lab.downloaded(page, "Save PNG, 600 dpi");
    const at = png.indexOf("pHYs");
    expect(png.readUInt32BE(16)).toBe(pixels);
    expect([4, 8].map((field) => png.readUInt32BE(at + field))).toEqual([23622, 23622]);
    expect(png.readUInt32BE(at + 13)).toBe(crc32(png.subarray(at, at + 13)));
  }
  expect(String(await lab.downloaded(page, "Save caption"))).toMatch(
    /^\(a\) State space: .*c_pa = 0\.35.*\n\(b\) Bifurcation diagram: /,
  );
});

test("edits stay text, and outlive a removal, another tab and a reload", async ({ page }) => {
  await lab.open(page, "#/simulate");
  await collect(page, "portrait");
  await page.getByLabel("Labels of panel a").click();
  await expect(lab.field(page, "x axis")).toHaveValue("Larvae, *L*");
  await lab.field(page, "z axis").fill("<a href='x'>R&D;");
  await lab.field(page, "Legend entry 1").fill("<b>%{x}</b> *N*_{t}");
  await lab.field(page, "Caption").fill("My words.");
  await lab.settled(page);

  const other = await lab.open(await page.context().newPage(), "#/simulate");
  await collect(other, "series");
  await other.close();
  await lab.press(page, "Remove panel a");
  await page.reload();
  await opener(page).click();
  await expect(titles(page)).toHaveText(["(a) Time series"]);
  await lab.press(page, "Undo removing “State space”");
  await lab.press(page, "Move panel a later");
  await expect(page.getByRole("button", { name: "Move panel b earlier" })).toBeFocused();
  await expect(titles(page)).toHaveText(["(a) Time series", "(b) State space"]);
  await expect(lab.field(page, "Caption")).toHaveValue("My words.");
  await expect(page.getByText("The panels have changed since")).toBeVisible();
  const svg = await page.evaluate(printed, await savedSvg(page));
  const texts = svg.texts.map((text) => text.replaceAll("\u200b", ""));
  expect(texts).toEqual(expect.arrayContaining(["<a href='x'>R&D;", "<b>%{x}</b> Nt"]));
  expect(svg.italics).toContain("N");
  expect(svg.links).toBe(0);

  await page.keyboard.press("Escape");
  await expect(opener(page)).toBeFocused();
  for (const key of ["embed", "show.projector"]) {
    await lab.open(page, `#/simulate?${key}=1`);
    await expect(opener(page)).toBeHidden();
  }
});

test("on a dark phone that stores nothing, it says so and still saves", async ({ page }) => {
  await page.setViewportSize(lab.PHONE.viewport);
  await page.emulateMedia({ colorScheme: "dark" });
  await page.addInitScript(() => {
    IDBObjectStore.prototype.put = () => {
      throw new DOMException("Full", "QuotaExceededError");
    };
  });
  await lab.open(page, "#/simulate");
  await collect(page, "series");
  await expect(dialog(page).getByRole("alert")).toContainText("would not store the figure");
  expect(await page.evaluate(lab.asksBeforeLeaving)).toBe(true);
  expect(await lab.axeFindings(page)).toEqual([]);
  expect(await dialog(page).evaluate((box) => box.scrollWidth - box.clientWidth)).toBe(0);
  // The larvae, in the light theme's blue.
  expect(await savedSvg(page)).toContain("rgb(0, 114, 178)");
});
