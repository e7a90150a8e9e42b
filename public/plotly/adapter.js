// The only script that knows Plotly's private members and the elements that it draws.
//
// A new version of Plotly may change them. So they are tried on one small plot at the start, and if
// they do not answer as expected, the quick paths are off and Plotly draws everything itself.
import { readDate } from "../plots/dates.js";
import { axisName } from "../plots/layout.js";

/**
 * An axis as it was drawn. A value lies `origin + slope * value` pixels along it, and it begins
 * `offset` pixels from the left or the top of the plot.
 * @typedef {{ name: AxisName } & Record<"offset" | "length" | "origin" | "slope", number>} Ruler
 */

/**
 * The paths in which Plotly drew the trace at `index` of a plot's data.
 * @typedef {object} DrawnTrace
 * @property {number} index
 * @property {Ruler[]} rulers Of x and of y.
 * @property {Element[]} areas
 * @property {Element[]} lines
 * @property {Element[]} markers
 */

/**
 * @typedef {{ _offset: number, _length: number }} PrivateAxis
 * @typedef {Plot & { _fullLayout: Record<AxisName, PrivateAxis> & { _rehover?: unknown } }} Inner
 * @typedef {Element & { __data__: { trace: { index: number } }[] }} TraceGroup
 */

let isFamiliar = false;

/** Whether `drawnTraces` and `drawnShape` may be used. */
export const hasQuickPaths = () => isFamiliar;

/** @param {Plotly} library */
export async function tryInternals(library) {
  const element = document.createElement("div");
  const trace = { x: [0, 1, 2], y: [0, 4, 0], mode: "lines+markers", fill: "toself" };
  const layout = {
    width: 100,
    height: 100,
    margin: { l: 20, r: 0, t: 0, b: 0 },
    xaxis: { range: [0, 2], visible: false },
    yaxis: { range: [0, 5], visible: false },
    shapes: [{ type: "line", x0: 1, x1: 1, yref: "paper", y0: 0, y1: 1 }],
  };
  try {
    const plot = await library.react(element, [trace], layout, { displayModeBar: false });
    isFamiliar = true;
    const [{ index, rulers, areas, lines, markers }] = drawnTraces(plot);
    const found = [
      [index, rulers[0].offset, rulers[0].length, areas.length, lines.length].join(),
      markers[1].getAttribute("transform"),
      drawnShape(plot, 0)[0].getAttribute("d"),
    ];
    isFamiliar = found.join(" ") === "0,20,80,1,1 translate(40,20) M60,100L60,0";
  } catch {
    isFamiliar = false;
  }
  library.purge(element);
  // Plotly measures each label there, which should not lay out the rest of the page.
  document.getElementById("js-plotly-tester")?.style.setProperty("contain", "strict");
}

/**
 * Without Plotly's members, an axis can be placed only if the margins stay as they are given. So
 * they are fixed, with room for a legend and a colour bar.
 * @param {Figure} figure
 */
export function fixMarginsIfNeeded({ data, layout }) {
  if (isFamiliar) return;
  const { l, r, t, b } = layout.margin;
  const hasBar = data.some((trace) => trace.marker?.colorbar);
  const top = layout.showlegend ? t + 50 : t;
  layout.margin = { l, r: hasBar ? r + 70 : r, t: top, b, autoexpand: false };
}

/** @param {Plot} plot @param {AxisName} name */
function placeOf(plot, name) {
  if (isFamiliar) {
    const { _offset, _length } = /** @type {Inner} */ (plot)._fullLayout[name];
    return { offset: _offset, length: _length };
  }
  const { width, height, margin } = plot.layout;
  const [from, to] = plot.layout[name].domain ?? [0, 1];
  const [across, down] = [width - margin.l - margin.r, height - margin.t - margin.b];
  return name.startsWith("x")
    ? { offset: margin.l + from * across, length: (to - from) * across }
    : { offset: margin.t + (1 - to) * down, length: (to - from) * down };
}

/** The values at the ends of an axis. @param {Plot} plot @param {AxisName} name */
export const rangeOf = (plot, name) => (plot.layout[name].range ?? [0, 1]).map(readDate);

/** @param {Plot} plot @param {string} axis "x", "y", "y2" and so on. @returns {Ruler} */
export function rulerOf(plot, axis) {
  const name = axisName(axis);
  const [{ offset, length }, [low, high]] = [placeOf(plot, name), rangeOf(plot, name)];
  // Pixels are counted from the top, where y is highest.
  const [first, last] = axis.startsWith("x") ? [low, high] : [high, low];
  const slope = length / (last - first);
  return { name, offset, length, slope, origin: -slope * first };
}

/** A trace without points is left out. @param {Plot} plot @returns {DrawnTrace[]} */
export function drawnTraces(plot) {
  if (!isFamiliar) return [];
  return [...plot.querySelectorAll(".scatterlayer .trace")].map((group) => {
    const { index } = /** @type {TraceGroup} */ (group).__data__[0].trace;
    const { xaxis = "x", yaxis = "y" } = plot.data[index];
    const [areas, lines, markers] = [".js-fill", ".js-line", ".point"].map((kind) => [
      ...group.querySelectorAll(kind),
    ]);
    return { index, rulers: [rulerOf(plot, xaxis), rulerOf(plot, yaxis)], areas, lines, markers };
  });
}

/** In the pixels of its panel. @param {Element} marker @param {string} d */
export function setOutline(marker, d) {
  marker.setAttribute("d", d);
  // Plotly moves a marker to its point, and hides one that is off its panel.
  marker.removeAttribute("transform");
  marker.removeAttribute("display");
}

/** To `x` pixels from the plot's left edge. @param {Element} path @param {number} x */
export function moveUpright(path, x) {
  path.setAttribute("d", path.getAttribute("d")?.replace(/[^ML,]+(?=,)/g, x.toFixed(2)) ?? "");
}

/** The paths of the shape at `index` of the layout. @param {Plot} plot @param {number} index */
export const drawnShape = (plot, index) => [
  ...plot.querySelectorAll(`.shapelayer path[data-index="${index}"]`),
];

/** Or after a zoom Plotly would label the point where the drag began. @param {Plot} plot */
export function forgetHover(plot) {
  if (isFamiliar) delete (/** @type {Inner} */ (plot)._fullLayout._rehover);
}
