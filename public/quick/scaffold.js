// What a figure must share with the one on the screen for its points to be moved there.
import { axesOf } from "../plots/layout.js";

/**
 * What stays of a figure while its points move.
 * @typedef {object} Scaffold
 * @property {string} layout As JSON, without the ranges and the marks' places.
 * @property {Record<string, number[]>} ranges Of the axes that do not set their own, by name.
 * @property {string[]} styles Each trace as JSON, without its points.
 * @property {number[][]} [spans]
 */

/** A range that fits itself to the points is kept while they take up this share of it. */
export const FILLED = 0.5;

/** Nothing is hovered in a drag, so Plotly is spared the points that it keeps for that. */
export const UNHOVERED = { hoverinfo: "skip", hovertemplate: "", customdata: undefined };

/** A line from the top of a plot to the bottom. @param {Shape} shape */
export const isMark = (shape) => shape.type === "line" && shape.yref === "paper";

/** @param {Figure} figure @returns {Scaffold} */
export function scaffoldOf({ data, layout, spans }) {
  const styles = data.map((trace) =>
    JSON.stringify({
      ...UNHOVERED,
      ...trace,
      ...UNHOVERED,
      ...(!trace.text && { x: null, y: null }),
    }),
  );
  const shapes = layout.shapes.map((shape) =>
    isMark(shape) ? { ...shape, x0: null, x1: null } : shape,
  );
  const axes = axesOf(layout).filter(([, axis]) => axis.range);
  const unranged = Object.fromEntries(axes.map(([name, axis]) => [name, { ...axis, range: true }]));
  return {
    layout: JSON.stringify({ ...layout, ...unranged, shapes }),
    ranges: Object.fromEntries(axes.map(([name, axis]) => [name, [...(axis.range ?? [])]])),
    styles,
    spans,
  };
}

/**
 * For each trace of `drawn`, the index of the trace of `wanted` that takes its place, or −1 if it
 * has gone. Nothing, if one that is wanted has no place.
 * @param {Scaffold} drawn
 * @param {Scaffold} wanted
 */
export function successors(drawn, wanted) {
  let next = 0;
  const indices = drawn.styles.map((style) => (style === wanted.styles[next] ? next++ : -1));
  return next === wanted.styles.length && drawn.layout === wanted.layout ? indices : undefined;
}
