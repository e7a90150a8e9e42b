// The box around a 3-D figure: its scales, the grids on its far walls, and its labels.
import { ends } from "../plots/coordinates.js";
import { clamp } from "./camera.js";

/** @typedef {import("./camera.js").Camera} Camera */
/** @typedef {{ title: string, place(value: number): number, ticks: number[] }} Scale */
/** @typedef {{ text: string, at: number[], half: number[] }} Label */

/** A character of a label, across and up, as shares of the size of its type. */
const CHARACTER = [7 / 12, 14 / 12];
/** Pixels between an edge, its numbers and its title. */
const GAP = 6;
/** The cosine beyond which an axis is seen end on, and its labels would pass for another's. */
const END_ON = 0.96;
const SCENERY = /** @type {const} */ ({ type: "scatter", hoverinfo: "skip", showlegend: false });

/** From the least of these values, and zero, to the greatest. @param {Coordinates[]} lists */
export function spanOf(lists) {
  const reaches = lists.map(ends);
  const low = Math.min(0, ...reaches.map(([least]) => least));
  const high = Math.max(0, ...reaches.map(([, greatest]) => greatest));
  // Halves, since the whole range can overflow.
  return [low, high / 2 - low / 2 < 1e-300 ? 1 : high];
}

/** Places a span from −½ to ½. @param {string} title @param {number[]} span @returns {Scale} */
export function scaleOf(title, [low, high]) {
  const half = high / 2 - low / 2;
  const power = 10 ** Math.floor(Math.log10(half / 2));
  const step = power * ([1, 2, 5].find((digit) => digit * power > half / 2.5) ?? 10);
  const first = Math.ceil(low / step);
  const length = Math.floor(high / step) - first + 1;
  const ticks = Array.from({ length }, (_, i) => Number(((first + i) * step).toPrecision(3)));
  return { title, ticks, place: (value) => (value / 2 - low / 2) / half - 0.5 };
}

/** @param {number} tick */
function written(tick) {
  const isPlain = !tick || (Math.abs(tick) >= 1e-4 && Math.abs(tick) < 1e6);
  const text = isPlain
    ? String(tick)
    : tick.toExponential().replace(/e\+?(.*)/, "×10<sup>$1</sup>");
  return text.replaceAll("-", "−");
}

/** @param {number[]} point @param {number} axis @param {number} value */
const put = (point, axis, value) => point.map((old, i) => (i === axis ? value : old));

/**
 * The ends of the line through `point` along an axis.
 * @param {number[]} point
 * @param {number} axis
 */
const through = (point, axis) => [-0.5, 0.5].map((end) => put(point, axis, end));

/** @param {Camera} camera @param {number[][][]} segments @param {string} [color] */
function lines(camera, segments, color) {
  const points = segments.flatMap((ends) => [...ends.map((end) => camera.project(end)), null]);
  const [x, y] = [0, 1].map((side) => points.map((point) => point?.[side] ?? null));
  return { ...SCENERY, x, y, mode: "lines", line: { color, width: 1 } };
}

/**
 * Beyond `from` in a direction, and clear of it.
 * @param {string} text
 * @param {number[]} from
 * @param {number[]} direction
 * @param {number} type Its size in pixels.
 * @returns {Label}
 */
function label(text, from, direction, type) {
  const characters = text.replace(/<[^>]*>/g, "").replace(/&[^;]*;/g, "&").length;
  const half = [(characters * type * CHARACTER[0]) / 2, (type * CHARACTER[1]) / 2];
  const away = GAP + depth(half, direction);
  return { text, half, at: from.map((start, side) => start + away * direction[side]) };
}

/**
 * How far a box reaches from its centre in a direction.
 * @param {number[]} half
 * @param {number[]} direction
 */
const depth = (half, [x, y]) => half[0] * Math.abs(x) + half[1] * Math.abs(y);

/** @param {Label} one @param {Label} other */
const overlap = (one, other) =>
  [0, 1].every((i) => Math.abs(one.at[i] - other.at[i]) < one.half[i] + other.half[i] + 1);

/**
 * The middle of the edge that carries an axis's labels: the leftmost upright, or the lowest.
 * @param {Camera} camera
 * @param {number} axis
 */
function labelledEdge(camera, axis) {
  const corners = [-0.5, 0.5].flatMap((x) => [-0.5, 0.5].map((y) => [x, y, -0.5]));
  const key = (/** @type {number[]} */ point) => camera.project(point)[axis === 2 ? 0 : 1];
  return corners.map((corner) => put(corner, axis, 0)).sort((a, b) => key(a) - key(b))[0];
}

/**
 * An axis's title, and then its numbers.
 * @param {Camera} camera
 * @param {Scale} scale
 * @param {number} axis
 * @param {number[]} room
 * @param {number} type
 */
function labels(camera, { title, ticks, place }, axis, room, type) {
  const edge = labelledEdge(camera, axis);
  const [middle, from, to] = [edge, ...through(edge, axis)].map((point) => camera.project(point));
  const normal = axis === 2 ? [-1, 0] : [to[1] - from[1], from[0] - to[0]];
  const side = Math.sign(normal[0] * middle[0] + normal[1] * (middle[1] - camera.lift));
  const length = side * Math.hypot(...normal);
  const outward = length ? normal.map((part) => part / length) : [0, -1];
  const numbers = ticks.map((tick) =>
    label(written(tick), camera.project(put(edge, axis, place(tick))), outward, type),
  );
  const band = GAP + 2 * Math.max(...numbers.map(({ half }) => depth(half, outward)));
  const beside = middle.map((centre, i) => centre + band * outward[i]);
  const name =
    axis === 2
      ? label(title, [to[0], to[1] + GAP], [0, 1], type)
      : label(title, beside, outward, type);
  name.at = name.at.map((place, i) => clamp(place, name.half[i] - room[i], room[i] - name.half[i]));
  return [name, ...numbers];
}

/**
 * The box as flat traces. `room` is the pixels from its centre to the panel's sides and top.
 * @param {Camera} camera @param {Scale[]} scales @param {number[]} room
 * @param {Axis} style An axis of the figure.
 * @param {number} type The size of its labels, in pixels.
 */
export function cube(camera, scales, room, style, type) {
  const farthest = camera.outward.map((part) => (part > 0 ? -0.5 : 0.5));
  const grid = scales.flatMap(({ ticks, place }, axis) =>
    [-0.5, ...ticks.map(place), 0.5].flatMap((at) =>
      [1, 2].map((turn) => through(put(farthest, axis, at), (axis + turn) % 3)),
    ),
  );
  const seen = [0, 1, 2].filter((axis) => Math.abs(camera.outward[axis]) < END_ON);
  const edges = seen.map((axis) => through(labelledEdge(camera, axis), axis));
  const byAxis = seen.map((axis) => labels(camera, scales[axis], axis, room, type));
  /** @type {Label[]} */
  const shown = [];
  for (const label of [...byAxis.map((all) => all[0]), ...byAxis.flatMap((all) => all.slice(1))]) {
    const fits = label.at.every((at, side) => Math.abs(at) + label.half[side] <= room[side] + 0.5);
    if (fits && !shown.some((other) => overlap(label, other))) shown.push(label);
  }
  const [x, y] = [0, 1].map((side) => shown.map(({ at }) => at[side]));
  return [
    lines(camera, grid, style.gridcolor),
    lines(camera, edges, style.linecolor),
    { ...SCENERY, x, y, mode: "text", text: shown.map(({ text }) => text) },
  ];
}
