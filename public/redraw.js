// While a slider moves, new points are drawn on the axes that are already there, without Plotly.
// That takes a small part of the time, and the axes stand still.
import { drawnTraces, inPixels, sizeOf, spread } from "./drawn.js";
import { area, brokenLine } from "./outlines.js";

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
  /** The least and the greatest pixel on each axis. @type {Map<Layout, number[]>} */
  const reaches = new Map();
  const moves = [];
  for (const [index, trace] of traces.entries()) {
    const { group, axes } = drawn.get(index) ?? {};
    if (!group || !axes) {
      if (trace.x.length) return false;
      continue;
    }
    const pixels = inPixels(trace, axes);
    const places = widen(reaches, axes, pixels);
    const [fills, lines, points] = [".js-fill", ".js-line", ".point"].map((name) => [
      ...group.querySelectorAll(name),
    ]);
    const isLacking =
      (trace.fill && (!fills.length || places < trace.x.length)) ||
      (trace.mode.includes("lines") && !trace.fill && !lines.length) ||
      (trace.mode.includes("markers") && !points.length);
    if (places && isLacking) return false;
    moves.push({ fills, lines, points, pixels, size: sizeOf(axes) });
  }
  if (![...reaches].every(([axis, reach]) => suits(axis, reach))) return false;
  for (const { fills, lines, points, pixels, size } of moves) {
    fills.forEach((fill, i) => fill.setAttribute("d", i || !pixels[0].length ? "" : area(pixels)));
    lines.forEach((line, i) => line.setAttribute("d", i ? "" : brokenLine(pixels, size)));
    points.forEach((point, i) => (i ? point.setAttribute("d", "") : spread(point, pixels, size)));
    // Plotly hides a marker that is off its panel.
    points[0]?.removeAttribute("display");
  }
  return true;
}

/**
 * Takes `pixels` into the reaches of their axes, and counts those that are not gaps.
 * @param {Map<Layout, number[]>} reaches
 * @param {Layout[]} axes
 * @param {Float64Array[]} pixels
 */
function widen(reaches, axes, pixels) {
  let places = 0;
  axes.forEach((axis, side) => {
    const zero = axis.rangemode === "tozero" ? [axis._b, axis._b] : [Infinity, -Infinity];
    let [least, greatest] = reaches.get(axis) ?? zero;
    places = 0;
    for (let i = 0; i < pixels[side].length; i++) {
      if (Number.isNaN(pixels[0][i] + pixels[1][i])) continue;
      least = Math.min(least, pixels[side][i]);
      greatest = Math.max(greatest, pixels[side][i]);
      places++;
    }
    reaches.set(axis, [least, greatest]);
  });
  return places;
}

/** @param {Layout} axis @param {number[]} reach */
function suits({ autorange, _length: length }, [least, greatest]) {
  const isInside = least >= -0.5 && greatest <= length + 0.5;
  return !autorange || (isInside && greatest - least >= FILLED * length);
}
