// While a slider moves, new points are drawn on the axes that are already there, without Plotly.
// That takes a small part of the time, and the axes stand still.
import { drawnShape, drawnTraces, moveUpright, rulerOf } from "../plotly/adapter.js";
import { drawArea, drawLine, drawMarkers, inPixels, sizeOf } from "./paths.js";
import { FILLED, isMark, scaffoldOf, successors } from "./scaffold.js";
import { thinned } from "./thinning.js";

/** @typedef {import("../plotly/adapter.js").Ruler} Ruler */
/** @typedef {import("./paths.js").Draw} Draw */

/** A range that is given is kept while its ends move by less than this share of it. */
const DRIFT = 0.05;

/**
 * Moves a plot's points and marks to those of a figure, and empties the traces that it has lost.
 * Returns false, and changes nothing, if it needs other ranges or elements than the plot has.
 * @param {Plot} plot
 * @param {import("./scaffold.js").Scaffold} scaffold Of the figure that Plotly drew.
 * @param {Figure} figure
 */
export function movePoints(plot, scaffold, figure) {
  const [{ data, layout }, wanted] = [figure, scaffoldOf(figure)];
  const indices = successors(scaffold, wanted);
  const ranges = Object.entries(wanted.ranges);
  if (!indices || !ranges.every(([name, range]) => isNear(range, scaffold.ranges[name])))
    return false;
  const drawn = new Map(drawnTraces(plot).map((shown) => [shown.index, shown]));
  /** What each axis must take in. @type {Map<AxisName, { ruler: Ruler, pixels: number[] }>} */
  const needs = new Map();
  /** @param {Ruler} ruler @param {number[]} pixels */
  const need = (ruler, pixels) =>
    needs.set(ruler.name, { ruler, pixels: pixels.concat(needs.get(ruler.name)?.pixels ?? []) });
  /** @type {(() => void)[]} */
  const moves = [];
  for (const [index, successor] of indices.entries()) {
    const shown = drawn.get(index);
    const trace = data[successor] ?? { ...plot.data[index], x: [], y: [] };
    if (successor < 0 && trace.text) return false;
    if (!shown) {
      if (trace.x.length) return false;
      continue;
    }
    const [pixels, size] = [inPixels(trace, shown.rulers), sizeOf(shown.rulers)];
    const { count, reaches } = survey(pixels);
    if (trace.fill && count < trace.x.length) return false;
    if (count) shown.rulers.forEach((ruler, side) => need(ruler, reaches[side]));
    for (const { paths, draw } of partsOf(shown, trace)) {
      if (count && !paths.length) return false;
      moves.push(() =>
        paths.forEach((path, i) => (i ? path.setAttribute("d", "") : draw(path, pixels, size))),
      );
    }
  }
  const across = rulerOf(plot, "x");
  for (const [index, shape] of layout.shapes.entries()) {
    if (!isMark(shape)) continue;
    const [path] = drawnShape(plot, index);
    if (!path) return false;
    const pixel = across.origin + across.slope * (shape.x0 ?? NaN);
    need(across, [pixel]);
    moves.push(() => moveUpright(path, across.offset + pixel));
  }
  for (const { ruler, pixels } of needs.values()) {
    if (!suits(plot.layout[ruler.name], ruler, pixels)) return false;
  }
  moves.forEach((move) => move());
  return true;
}

/** @param {number[]} range @param {number[]} drawn */
const isNear = (range, drawn) =>
  range.every(
    (end, i) =>
      end === drawn[i] || Math.abs(end - drawn[i]) < DRIFT * Math.abs(drawn[1] - drawn[0]),
  );

/** @param {Draw} draw @returns {Draw} */
const coarsely = (draw) => (path, pixels, size) => draw(path, thinned(pixels, size), size);

/**
 * The paths of each kind that a trace shows.
 * @param {import("../plotly/adapter.js").DrawnTrace} drawn
 * @param {Trace} trace
 */
function partsOf({ areas, lines, markers }, { fill, mode, line }) {
  return [
    { isShown: fill, paths: areas, draw: coarsely(drawArea) },
    {
      isShown: mode.includes("lines") && line?.width !== 0,
      paths: lines,
      draw: coarsely(drawLine),
    },
    { isShown: mode.includes("markers"), paths: markers, draw: drawMarkers },
  ].filter((part) => part.isShown);
}

/** How many points are not gaps, and their ends on each axis. @param {Float64Array[]} pixels */
function survey([across, up]) {
  let [count, left, right, top, bottom] = [0, Infinity, -Infinity, Infinity, -Infinity];
  for (let i = 0; i < across.length; i++) {
    if (Number.isNaN(across[i] + up[i])) continue;
    count++;
    if (across[i] < left) left = across[i];
    if (across[i] > right) right = across[i];
    if (up[i] < top) top = up[i];
    if (up[i] > bottom) bottom = up[i];
  }
  return {
    count,
    reaches: [
      [left, right],
      [top, bottom],
    ],
  };
}

/** @param {Axis} axis @param {Ruler} ruler @param {number[]} pixels */
function suits({ autorange, rangemode }, { origin, length }, pixels) {
  const all = rangemode === "tozero" ? [origin, ...pixels] : pixels;
  const [least, greatest] = [Math.min(...all), Math.max(...all)];
  const isInside = least >= -0.5 && greatest <= length + 0.5;
  return !autorange || (isInside && greatest - least >= FILLED * length);
}
