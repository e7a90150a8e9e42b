// While a slider moves, new points are drawn on the axes that are already there, without Plotly.
// That takes a small part of the time, and the axes stand still.
import { drawArea, drawLine, drawMarkers, drawnTraces, inPixels, sizeOf } from "./drawn.js";

/** An axis that sets its own range is kept while the points take up this share of it. */
const FILLED = 0.5;

/** All of a figure but the points that can be moved. @param {Drawing} figure */
export function frameOf({ data, layout }) {
  const styles = data.map((trace) =>
    trace.text ? trace : { ...trace, x: null, y: null, customdata: null },
  );
  return JSON.stringify([styles, layout]);
}

/**
 * Moves a plot's points to those of `traces`, which must have the frame of its own. Returns false,
 * and changes nothing, if they need other ranges or elements that it lacks.
 * @param {Plot} plot
 * @param {Layout[]} traces
 */
export function movePoints(plot, traces) {
  const drawn = new Map(drawnTraces(plot).map((own) => [own.index, own]));
  /** The pixels that each axis must take in. @type {Map<Layout, number[]>} */
  const needs = new Map();
  const moves = [];
  for (const [index, trace] of traces.entries()) {
    const { group, axes } = drawn.get(index) ?? {};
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
  if (![...needs].every(([axis, pixels]) => suits(axis, pixels))) return false;
  for (const { paths, pixels, size } of moves) {
    for (const { elements, draw } of paths) {
      elements.forEach((own, i) => (i ? own.setAttribute("d", "") : draw(own, pixels, size)));
    }
  }
  return true;
}

/** The elements of each kind that a trace shows. @param {Element} group @param {Layout} trace */
function pathsIn(group, { fill, mode, line }) {
  return [
    { isShown: fill, name: ".js-fill", draw: drawArea },
    { isShown: mode.includes("lines") && line?.width !== 0, name: ".js-line", draw: drawLine },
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
