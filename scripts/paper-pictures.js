// Remakes public/papers/: for each entry of the Papers view, its plot without any text.
// The results are committed: no build runs this. A new browser has no datasets, so every picture
// is of simulated counts.
// Usage: node scripts/paper-pictures.js [SITE [PART-OF-A-NAME]]
import { mkdirSync, writeFileSync } from "node:fs";
import { basename } from "node:path";

import { chromium } from "@playwright/test";

import { CHROMIUM, findBrowser } from "./browsers.js";
import { readContent } from "./site/content.js";
import { serve } from "./static-server.js";

/** The plot is laid out at this size, and saved with `scale` pixels to each of its own. */
const FORMAT = { width: 192, height: 120, scale: 1.5, quality: 0.7 };

/**
 * The plot of an entry that is not about the first one of its view, and whose link names none.
 * @type {Record<string, string>}
 */
const PLOTS = {
  "dennis-et-al-1997-fig-18": "portrait",
  "cushing-et-al-1998-fig-5": "flyby",
  "the-review-chapter-fig-10c": "switches",
};

/**
 * In the page: a plot as a WebP data URL.
 * @param {Element} element @param {typeof FORMAT} format
 */
async function thumbnail(element, { width, height, scale, quality }) {
  /** @type {typeof import("../public/plots/queue.js")} */
  const { chartOf } = await import(window.boot.asset("plots/queue.js"));
  /** @type {typeof import("../public/plots/layout.js")} */
  const { axesOf } = await import(window.boot.asset("plots/layout.js"));
  /** @type {typeof import("../public/space/projection.js")} */
  const { flatten } = await import(window.boot.asset("space/projection.js"));

  const chart = chartOf(/** @type {HTMLElement} */ (element));
  // Laid out large and then shrunk, so that the room for a grid's labels shrinks too.
  const large = { width: 5 * width, height: 5 * height };
  const whole = chart.laidOut({ ...large, zooms: chart.zooms, scale: 1, isLight: true });
  const { data, layout } = whole.layout.scene ? flatten(whole, chart.eye) : whole;
  const bare = { title: {}, showticklabels: false, ticks: "", showgrid: false, automargin: false };
  for (const [, axis] of axesOf(layout)) Object.assign(axis, bare);
  const isCrowded = (layout.meta?.panels.length ?? 0) > 6;
  const [line, marker] = isCrowded ? [0.7, 0.3] : [1.1, 0.5];
  for (const trace of data) {
    trace.text = undefined;
    if (trace.line) trace.line.width = Math.min(trace.line.width ?? 2, line);
    if (trace.marker) {
      const size = Math.max(marker * (trace.marker.size ?? 6), 1.4);
      Object.assign(trace.marker, { size, showscale: false });
    }
  }
  Object.assign(layout, {
    margin: { l: 5, r: 5, t: 5, b: 5, autoexpand: false },
    showlegend: false,
    annotations: [],
    shapes: layout.shapes
      .filter((shape) => shape.name !== "cursor")
      .map((shape) => ({ ...shape, label: {} })),
    images: chart.raster ? [chart.raster.asImage()] : [],
    paper_bgcolor: "white",
  });

  const image = new Image();
  const options = { format: "png", width, height, scale };
  image.src = await window.Plotly.toImage({ data, layout }, options);
  await image.decode();
  const canvas = document.createElement("canvas");
  Object.assign(canvas, { width: image.width, height: image.height });
  canvas.getContext("2d")?.drawImage(image, 0, 0);
  return canvas.toDataURL("image/webp", quality);
}

/** In the page: waits for every job and drawing. */
async function untilCalm() {
  await (await import(window.boot.asset("plots/queue.js"))).untilCalm();
}

const [site = "dist", only = ""] = process.argv.slice(2);
const server = await serve(site);
const executablePath = findBrowser("chromium_shell") ?? CHROMIUM.executablePath;
const browser = await chromium.launch({ ...CHROMIUM, executablePath });
try {
  const viewport = { width: 1360, height: 860 };
  const page = await browser.newPage({ viewport, serviceWorkers: "block" });
  await page.goto(`${server.url}#/papers`);
  const anchors = page.locator(".paper li a");
  await anchors.first().waitFor();
  const links = await anchors.evaluateAll((all) => all.map((link) => link.getAttribute("href")));
  const entries = readContent().papers.flatMap((paper) => paper.figures);
  if (links.length !== entries.length) throw new Error(`${site} is older than content/papers.md.`);

  mkdirSync("public/papers", { recursive: true });
  for (const [index, { picture }] of entries.entries()) {
    if (!picture.includes(only)) continue;
    await page.goto(server.url + links[index]);
    await page.evaluate(untilCalm);
    const keys = new URLSearchParams(links[index]?.split("?")[1]);
    const id = PLOTS[basename(picture, ".webp")] ?? keys.get("show.plot") ?? keys.get("picture.of");
    const chart = page.locator(id ? `[data-chart="${id}"]` : ".chart").first();
    await chart.locator(".js-plotly-plot").waitFor();
    const url = await chart.evaluate(thumbnail, FORMAT);
    const bytes = Buffer.from(url.split(",")[1], "base64");
    writeFileSync(`public/${picture}`, bytes);
    console.log(`${picture}: ${await chart.getAttribute("data-chart")}, ${bytes.length} bytes`);
  }
} finally {
  await browser.close();
  server.close();
}
