// While a slider moves, new points are drawn on the axes that are already there, without Plotly.
// That takes a small part of the time, and the axes stand still.
import { drawArea, drawLine, drawMarkers, drawnTraces, inPixels, sizeOf } from "./drawn.js";
import { FILLED, frameOf, isMark, successors } from "./frame.js";
import { thinned } from "./thin.js";

/** A range that is given is kept while its ends move by less than this share of it. */
const DRIFT = 0.05;

/**
 * Moves a plot's points and marks to those of a figure, and empties the traces that it has lost.
 * Returns false, and changes nothing, if it needs other ranges or elements than the plot has.
 * @param {Plot} plot
 * @param {Frame} frame Of the figure that Plotly drew.
 * @param {Drawing} figure
 */
export function movePoints(plot, frame, figure) {
  const [{ data, layout }, wanted] = [figure, frameOf(figure)];
  const indices = successors(frame, wanted);
  const ranges = Object.entries(wanted.ranges);
  if (!indices || !ranges.every(([name, range]) => isNear(range, frame.ranges[name]))) return false;
  const drawn = new Map(drawnTraces(plot).map((own) => [own.index, own]));
  /** The pixels that each axis must take in. @type {Map<Layout, number[]>} */
  const needs = new Map();
  const moves = [];
  for (const [index, successor] of indices.entries()) {
    const { group, axes } = drawn.get(index) ?? {};
    const trace = data[successor] ?? { ...plot.data[index], x: [], y: [] };
    if (successor < 0 && trace.text) return false;
    if (!group || !axes) {
      if (trace.x.length) return false;
      continue;
    }
    const [pixels, paths] = [inPixels(trace, axes), pathsIn(group, trace)];
    const { count, reaches } = survey(pixels);
    if (count && paths.some((kind) => !kind.elements.length)) return false;
    if (trace.fill && count < trace.x.length) return false;
    if (count) axes.forEach((axis, i) => needs.set(axis, reaches[i].concat(needs.get(axis) ?? [])));
    moves.push({ paths, pixels, size: sizeOf(axes) });
  }
  const across = plot._fullLayout?.xaxis;
  for (const [index, shape] of layout.shapes.entries()) {
    if (!isMark(shape)) continue;
    const elements = plot.querySelectorAll(`.shapelayer path[data-index="${index}"]`);
    if (!elements.length) return false;
    const pixel = across._b + across._m * shape.x0;
    needs.set(across, [pixel].concat(needs.get(across) ?? []));
    const draw = (/** @type {Element} */ path) => placeMark(path, across._offset + pixel);
    moves.push({ paths: [{ elements, draw }], pixels: [], size: [] });
  }
  if (![...needs].every(([axis, pixels]) => suits(axis, pixels))) return false;
  for (const { paths, pixels, size } of moves) {
    for (const { elements, draw } of paths) {
      elements.forEach((own, i) => (i ? own.setAttribute("d", "") : draw(own, pixels, size)));
    }
  }
  return true;
}

/** @param {number[]} range @param {number[]} drawn */
const isNear = (range, drawn) =>
  range.every(
    (end, i) =>
      end === drawn[i] || Math.abs(end - drawn[i]) < DRIFT * Math.abs(drawn[1] - drawn[0]),
  );

/** @param {Element} path @param {number} x */
function placeMark(path, x) {
  path.setAttribute("d", path.getAttribute("d")?.replace(/[^ML,]+(?=,)/g, x.toFixed(2)) ?? "");
}

/** @param {import("./drawn.js").Draw} draw @returns {import("./drawn.js").Draw} */
const coarsely = (draw) => (path, pixels, size) => draw(path, thinned(pixels, size), size);

/** The elements of each kind that a trace shows. @param {Element} group @param {Layout} trace */
function pathsIn(group, { fill, mode, line }) {
  return [
    { isShown: fill, name: ".js-fill", draw: coarsely(drawArea) },
    {
      isShown: mode.includes("lines") && line?.width !== 0,
      name: ".js-line",
      draw: coarsely(drawLine),
    },
    { isShown: mode.includes("markers"), name: ".point", draw: drawMarkers },
  ]
    .filter((kind) => kind.isShown)
    .map(({ name, draw }) => ({ elements: group.querySelectorAll(name), draw }));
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

/** @param {Layout} axis @param {number[]} pixels */
function suits({ autorange, rangemode, _b: zero, _length: length }, pixels) {
  const all = rangemode === "tozero" ? [zero, ...pixels] : pixels;
  const [least, greatest] = [Math.min(...all), Math.max(...all)];
  const isInside = least >= -0.5 && greatest <= length + 0.5;
  return !autorange || (isInside && greatest - least >= FILLED * length);
}
