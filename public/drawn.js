// Finds the elements in which Plotly has drawn its traces, and gives them other outlines.
import { area, brokenLine, markers } from "./outlines.js";

/**
 * A trace without points has no group.
 * @param {Plot} plot
 * @returns {{ index: number, group: Element, axes: Layout[] }[]}
 */
export function drawnTraces(plot) {
  return [...plot.querySelectorAll(".scatterlayer .trace")].map((group) => {
    /** @type {Layout} */
    const { index, xaxis, yaxis } = Reflect.get(group, "__data__")[0].trace;
    const axes = [xaxis, yaxis].map((id) => plot._fullLayout?.[`${id[0]}axis${id.slice(1)}`]);
    return { index, group, axes };
  });
}

/** @param {Layout[]} axes @returns {number[]} */
export const sizeOf = (axes) => axes.map((axis) => axis._length);

/** On linear axes, with NaN for a gap. @param {Layout} trace @param {Layout[]} axes */
export function inPixels({ x, y }, axes) {
  return [x, y].map((values, side) => {
    const [{ _b: origin, _m: slope }, pixels] = [axes[side], new Float64Array(values.length)];
    for (let i = 0; i < values.length; i++) {
      const value = values[i] ?? NaN;
      pixels[i] = origin + slope * (typeof value === "string" ? Date.parse(value) : value);
    }
    return pixels;
  });
}

/** @typedef {(path: Element, pixels: Float64Array[], size: number[]) => void} Draw */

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
  marker.setAttribute("d", outline);
  marker.removeAttribute("transform");
  // Plotly hides a marker that is off its panel.
  marker.removeAttribute("display");
}
