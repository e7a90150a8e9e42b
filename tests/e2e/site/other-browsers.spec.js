// The same bits, and the main journey, outside Chromium.
import * as fs from "node:fs";
import { ENGINES } from "../other-browsers.js";
import * as lab from "../lab.js";

const { expect } = lab;

/** In the page. */
function watchErrors() {
  window.errors = [];
  addEventListener("error", (event) => window.errors.push(event.message));
  addEventListener("unhandledrejection", (event) => window.errors.push(String(event.reason)));
}

/** In the page. */
const inked = (canvas) =>
  canvas
    .getContext("2d")
    .getImageData(0, 0, canvas.width, canvas.height)
    .data.reduce((sum, byte, i) => (i % 4 === 3 ? (sum * 31 + byte) % 1e9 : sum), 0);

for (const [name, launch] of Object.entries(ENGINES)) {
  const test = lab.test.extend({
    other: async ({ site }, use) => {
      lab.test.skip(name === "WebKit" && process.platform !== "linux", "WebKitGTK needs Linux");
      const engine = await launch();
      try {
        await engine.visit(`${site}#/data`);
        await engine.run(watchErrors);
        const calm = () => engine.run(lab.untilCalm);
        const open = (link) => engine.run((link) => (location.hash = link), link).then(calm);
        await calm();
        await use({ ...engine, calm, open });
        expect(await engine.run(() => window.errors)).toEqual([]);
      } finally {
        await engine.close();
      }
    },
  });

  test(`in ${name}: the same bits`, async ({ other }) => {
    expect(await other.run(() => document.body.innerText)).not.toContain("computes wrongly");
    for (const { link, last } of JSON.parse(fs.readFileSync("tests/fixtures/orbits.json"))) {
      await other.open(`${link}&replicates=1${last.length > 1 ? "&portrait=L-P" : ""}`);
      // As text, which a driver cannot round.
      const ends = await other.on("[data-chart=series] .js-plotly-plot", (plot) =>
        plot.data
          .filter(({ name, isTarget }) => !isTarget && / run$/.test(name))
          .map((trace) => String((trace.whole ?? trace).y.at(-1))),
      );
      expect(ends.map(Number)).toEqual(last);
    }
  });

  test(`in ${name}: the main journey`, async ({ other, page: chromium }) => {
    const press = (text) => other.press(text).then(other.calm);
    const type = (label, text) => other.type(`input[aria-label="${label}"]`, text).then(other.calm);
    await other.upload(fs.realpathSync(lab.realFile("hunt.csv")));
    await press("Add to library");
    await press("Fit these data");
    await type("Cultures", "1-24");
    await type("To week", "80");
    const table = await other.on("table[aria-label=Estimates]", (element) => element.innerText);
    for (const value of ["10.36", "0.01724", "0.01301", "0.1917", "0.004619", "0.9609"])
      expect(table).toContain(value);
    await press("Use these parameters");
    await other.on('nav a[href^="#/bifurcation"]', (link) => link.click());
    await other.calm();
    await lab.open(chromium, await other.run(() => location.href));
    expect(await other.on(".raster canvas", inked)).toBe(
      await chromium.locator(".raster canvas").evaluate(inked),
    );
  });
}
