// Draws a 3-D figure as a flat one, in perspective. Plotly's own 3-D needs WebGL, compiles shaders
// for each redraw while the page waits, and cannot be saved as vectors.
import { SIDES } from "../plots/coordinates.js";
import { FILLED } from "../quick/scaffold.js";
import { Camera } from "./camera.js";
import { cube, scaleOf, spanOf } from "./cube.js";

/** The room for the labels at each side, and below, as shares of the size of their type. */
const BORDER = [34 / 12, 22 / 12];
/** How far the cube reaches from its centre, in sides: across at any turn, and up or down. */
const EXTENT = [0.73, 0.84];
/** Points may pass a held cube by this share, since its walls touch those that it was made for. */
const OVERHANG = 0.1;

/** @param {Trace} trace @param {Camera} camera @param {import("./cube.js").Scale[]} scales */
function projected({ x, y, z = [], ...trace }, camera, scales) {
  const [across, up] = [new Array(x.length).fill(null), new Array(x.length).fill(null)];
  const [first, second, third] = scales.map((scale) => scale.place);
  for (let i = 0; i < x.length; i++) {
    const [a, b, c] = [x[i], y[i], z[i]];
    if (a === null || b === null || c === null) continue;
    const pixel = camera.project([first(a), second(b), third(c)]);
    across[i] = pixel[0];
    up[i] = pixel[1];
  }
  const flat = { ...trace, x: across, y: up };
  if (trace.hoverinfo === "skip") return flat;
  const rows = scales.map(({ title }, axis) => `${title}: %{customdata[${axis}]:.5~g}`);
  const customdata = across.map((_, i) => [x[i], y[i], z[i]]);
  return { ...flat, customdata, hovertemplate: rows.join("<br>") };
}

/** @param {number[]} held @param {number[]} span */
function suits(held, span) {
  const [low, high] = span.map(scaleOf("", held).place);
  return Math.max(-low, high) <= 0.5 + OVERHANG && high - low >= FILLED;
}

/**
 * A figure with a `scene`, as flat traces on hidden axes whose unit is a pixel.
 * @param {Figure} figure
 * @param {number[]} eye
 * @param {number[][]} [held] Spans to keep, if the points suit them.
 * @returns {Figure}
 */
export function flatten({ data, layout: { scene, ...layout } }, eye, held) {
  const needed = SIDES.map((axis) => spanOf(data.map((trace) => trace[axis] ?? [])));
  const spans = held?.every((span, i) => suits(span, needed[i])) ? held : needed;
  const scales = SIDES.map((axis, i) =>
    scaleOf(scene?.[`${axis}axis`].title?.text ?? "", spans[i]),
  );
  const room = [layout.width / 2, (layout.height - layout.margin.t) / 2];
  const type = layout.font.size;
  const side = Math.min(...room.map((pixels, i) => (pixels - type * BORDER[i]) / EXTENT[i]));
  const camera = new Camera(eye, Math.max(side, 1));
  const [xaxis, yaxis] = room.map((pixels) => ({
    type: /** @type {const} */ ("linear"),
    visible: false,
    fixedrange: true,
    range: [-pixels, pixels],
  }));
  return {
    data: [
      ...cube(camera, scales, room, scene?.xaxis ?? {}, type),
      ...data.map((trace) => projected(trace, camera, scales)),
    ],
    // A tall legend takes from the panel, and the cube must then shrink both ways.
    layout: { ...layout, xaxis, yaxis: { ...yaxis, scaleanchor: "x" }, dragmode: false },
    spans,
  };
}
