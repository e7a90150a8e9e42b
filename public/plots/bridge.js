// What Rust may ask of the plots, as `window.charts`. `src/app/charts/chart.rs` is the other side.
import { loadPlotly } from "../plotly/loader.js";
import { Raster } from "../raster/canvas.js";
import { areSame } from "./coordinates.js";
import { touch } from "./layout.js";
import { chartOf, charts, schedule, untilCalm, untilDrawn } from "./queue.js";

export { dispose, setSliding } from "./queue.js";

export const dragZooms = () => !touch.matches;

/**
 * @param {HTMLElement} element
 * @param {(zooms: string) => void} onZoom Takes `Zoom[]` as JSON.
 * @param {((x: number, y: number) => void) | null} onClick
 * @param {() => string} caption Gives a `Caption` as JSON.
 */
export function listen(element, onZoom, onClick, caption) {
  const chart = chartOf(element);
  chart.onZoom = (zooms) => onZoom(JSON.stringify(zooms));
  chart.onClick = onClick;
  chart.caption = () => JSON.parse(caption());
}

/**
 * @param {HTMLElement} element
 * @param {string} figure A `PackedFigure` as JSON, or empty for none.
 * @param {Float64Array} numbers Its coordinates.
 * @param {string} zooms `Zoom[]` as JSON.
 */
export function draw(element, figure, numbers, zooms) {
  const chart = chartOf(element);
  if (!areSame(numbers, chart.numbers)) {
    // They are a view of the WebAssembly's memory, which will be reused.
    chart.numbers = numbers.slice();
    chart.edition++;
  }
  chart.figure = figure;
  chart.zooms = JSON.parse(zooms);
  schedule(chart);
}

/**
 * @param {HTMLElement} element
 * @param {number} width
 * @param {number} height
 * @param {Float64Array} extent The values at its left, right, bottom and top edges.
 * @param {string} palette `Tint[]` as JSON.
 */
export function beginRaster(element, width, height, extent, palette) {
  const chart = chartOf(element);
  if (!chart.raster) {
    chart.raster = new Raster();
    element.prepend(chart.raster.frame);
  }
  chart.raster.begin(width, height, [...extent], JSON.parse(palette));
}

/** @param {HTMLElement} element @param {Parameters<Raster["paint"]>} tile */
export function paint(element, ...tile) {
  charts.get(element)?.raster?.paint(...tile);
}

/** @param {HTMLElement} element */
export function showRaster(element) {
  const chart = charts.get(element);
  chart?.raster?.show();
  chart?.placeRaster();
}

/** @param {HTMLElement} element */
async function drawnChart(element) {
  await untilDrawn(element);
  const chart = charts.get(element);
  if (!chart?.plot) throw new Error("There is no plot yet.");
  return chart;
}

/** @param {HTMLElement} element @param {"svg" | "png" | "csv"} format */
export async function save(element, format) {
  const chart = await drawnChart(element);
  await (await import("./save.js")).save(chart, format);
}

/** Adds the plot to the figure for a journal, and shows that. @param {HTMLElement} element */
export async function collect(element) {
  const chart = await drawnChart(element);
  await (await import("../figure/dialog.js")).collect(chart);
}

/** Offers a figure from an earlier visit. A browser that cannot list its databases must look. */
async function recallFigure() {
  const databases = await indexedDB.databases?.();
  if (!databases || databases.some(({ name }) => name === "beetlelab:figure"))
    await (await import("../figure/opener.js")).showOpener();
}

/** The leading plot as a PNG data URL, once nothing is busy. Nothing, if the view has none. */
export async function snapshot() {
  await untilCalm();
  const element = document.querySelector(".leading > .chart");
  const chart = element && charts.get(element);
  if (document.querySelector("[aria-busy], .status > .error, .leading > [data-failure]"))
    throw new Error("The view could not be drawn.");
  if (!chart?.plot) return undefined;
  return (await import("./picture.js")).picture(chart, "png", 1.5);
}

// Every view but the empty Data has a plot, so its library loads beside the WebAssembly. A failure
// is reported by the first plot, which tries again.
loadPlotly().catch(() => {});
// Without storage there is nothing to recall, and adding a plot says so.
recallFigure().catch(() => {});

matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => {
  charts.forEach(schedule);
  window.dispatchEvent(new Event("recolour"));
});
