// Gives a path of Plotly's the outline of many points.
import { setOutline } from "../plotly/adapter.js";
import { readDate } from "../plots/dates.js";
import { area, brokenLine, markers } from "./outlines.js";

/** @typedef {import("../plotly/adapter.js").Ruler} Ruler */
/** @typedef {(path: Element, pixels: Float64Array[], size: number[]) => void} Draw */

/** @param {Ruler[]} rulers */
export const sizeOf = (rulers) => rulers.map((ruler) => ruler.length);

/** With NaN for a gap. @param {{ x: Coordinates, y: Coordinates }} trace @param {Ruler[]} rulers */
export function inPixels({ x, y }, rulers) {
  return [x, y].map((values, side) => {
    const [{ origin, slope }, pixels] = [rulers[side], new Float64Array(values.length)];
    for (let i = 0; i < values.length; i++) pixels[i] = origin + slope * readDate(values[i] ?? NaN);
    return pixels;
  });
}

/** @type {Draw} */
export const drawArea = (path, pixels) =>
  path.setAttribute("d", pixels[0].length ? area(pixels) : "");

/** @type {Draw} */
export const drawLine = (path, pixels, size) => path.setAttribute("d", brokenLine(pixels, size));

/**
 * The outline that each marker was given, and the symbol that it had.
 * @type {WeakMap<Element, { outline: string, symbol: string }>}
 */
const given = new WeakMap();

/** False once Plotly has put its own outline back. @param {Element} marker */
export const isSpread = (marker) => marker.getAttribute("d") === given.get(marker)?.outline;

/** Makes one marker show its symbol at every place. @type {Draw} */
export function drawMarkers(marker, pixels, size) {
  const symbol = (isSpread(marker) ? given.get(marker)?.symbol : marker.getAttribute("d")) ?? "";
  const outline = markers(pixels, size, symbol);
  given.set(marker, { outline, symbol });
  setOutline(marker, outline);
}
