// Completes a figure's layout with the house style, its size and its zooms.
import { ends } from "./coordinates.js";
import { placePanels } from "./grid.js";
import { themed } from "./theme.js";

const HOUSE_STYLE = JSON.stringify({
  paper_bgcolor: "rgba(0,0,0,0)",
  plot_bgcolor: "rgba(0,0,0,0)",
  font: { family: "Inter, system-ui, sans-serif", size: 12, color: "var(--ink-soft)" },
  hovermode: "closest",
  legend: {
    orientation: "h",
    x: 0,
    y: 1,
    yanchor: "bottom",
    itemclick: false,
    itemdoubleclick: false,
    traceorder: "normal",
    itemsizing: "constant",
  },
});

/** The width of a letter, as a share of the size of its type, and the least size in pixels. */
const [LETTER, SMALLEST] = [0.55, 9];

/** The least height of a panel that has labels, in lines of type. */
const LOWEST_LABELLED = 2.5;

export const touch = matchMedia("(pointer: coarse)");

/** "yaxis2" for "y2". @param {string} axis */
export const axisName = (axis) => /** @type {AxisName} */ (`${axis[0]}axis${axis.slice(1)}`);

/** @param {Layout} layout */
export const axesOf = (layout) =>
  /** @type {[AxisName, Axis][]} */ (
    Object.entries(layout).filter(([key]) => /^[xy]axis/.test(key))
  );

/** @param {Figure} figure @param {Setting} setting @returns {Figure} */
export function layOut({ data, layout }, { width, height, zooms, scale, isLight }) {
  const margin = Object.assign(
    layout.scene ? { l: 0, r: 0, b: 0 } : { l: 58, r: 22, b: 46 },
    { t: layout.showlegend ? 28 : 10 },
    layout.margin,
  );
  const house = JSON.parse(themed(HOUSE_STYLE, isLight));
  // A legend that starts left of the plot may take the margin too, and so fits in two columns.
  const small = { x: layout.scene ? 0 : -0.2, y: 1.005, font: { size: 11 } };
  /** @type {Layout} */
  const full = {
    ...house,
    // On a touch screen a drag must scroll the page.
    dragmode: touch.matches ? false : undefined,
    ...layout,
    margin,
    legend: { ...house.legend, ...layout.legend, ...(width < 400 ? small : {}) },
    width,
    height,
  };
  if (scale !== 1) enlarge({ data, layout: full }, scale);
  placePanels(full);
  const extents = new Map(
    zooms.map(({ axis }) => [axis, full[axisName(axis)]?.range ?? reachOf(data, axis)]),
  );
  for (const { axis, range } of zooms) {
    const settings = full[axisName(axis)];
    if (settings && !liesOutside(range, extents.get(axis)))
      Object.assign(settings, { range: [...range], autorange: false });
  }
  for (const [name, settings] of axesOf(full)) {
    const axis = name.replace("axis", "");
    settings.automargin ??= hasLongLabels(settings, settings.range ?? reachOf(data, axis));
    if (settings.automargin) settings.title = { ...settings.title, standoff: 8 };
    if (axis[0] === "y") fitLabels(settings, full);
    // Plotly leaves out a panel that nothing refers to, though it may hold a raster.
    if (axis[0] === "y") full.shapes.push({ visible: false, yref: axis, x0: null, x1: null });
  }
  return { data, layout: full };
}

/** @param {Figure} figure @param {number} scale */
function enlarge({ data, layout }, scale) {
  layout.font.size *= scale;
  for (const side of /** @type {const} */ (["l", "r", "t", "b"])) layout.margin[side] *= scale;
  for (const { line } of [...data, ...layout.shapes]) if (line?.width) line.width *= 1.3 * scale;
  for (const { marker } of data) if (marker?.size) marker.size *= scale;
}

/** On a panel that is too low for its type. @param {Axis} axis @param {Layout} layout */
function fitLabels(axis, layout) {
  const { height, margin, font } = layout;
  const [bottom, top] = axis.domain ?? [0, 1];
  const room = (top - bottom) * (height - margin.t - margin.b - font.size);
  const letters = axis.title?.text?.replace(/<[^>]*>/g, "").length ?? 0;
  const [title, ticks] = [room / (LETTER * letters), room / 4].map((size) =>
    Math.max(size, SMALLEST),
  );
  if (title < font.size) axis.title = { ...axis.title, font: { size: title } };
  if (ticks < font.size) axis.tickfont = { size: ticks };
  // Even the smallest type would run into the next panel's. The legend names them all.
  if (layout.showlegend && room < LOWEST_LABELLED * font.size)
    Object.assign(axis, { title: { text: "" }, showticklabels: false });
}

/**
 * A zoom outlives a change of the steps or the scale, and may then show nothing.
 * @param {number[]} range
 * @param {number[]} extent Not finite if the axis has no points.
 */
function liesOutside(range, extent = []) {
  const isApart =
    Math.max(...range) < Math.min(...extent) || Math.min(...range) > Math.max(...extent);
  return extent.every(Number.isFinite) && isApart;
}

/** @param {Trace[]} traces @param {string} axis */
function reachOf(traces, axis) {
  const side = axis.startsWith("x") ? "x" : "y";
  const spans = traces
    .filter((trace) => (trace[`${side}axis`] ?? side) === axis)
    .map((trace) => ends(trace[side]));
  return [Math.min(...spans.map((span) => span[0])), Math.max(...spans.map((span) => span[1]))];
}

/**
 * Whether they need many digits or a power of ten. Measuring all labels would slow every drawing.
 * @param {Axis} settings
 * @param {number[]} span
 */
function hasLongLabels({ type, range, rangemode }, [from, to]) {
  const size = Math.max(Math.abs(from), Math.abs(to));
  const height = rangemode === "tozero" && !range ? size : Math.abs(to - from);
  return (
    type === "linear" && Number.isFinite(size) && (size > 1e14 || height < 0.05 * Math.max(size, 1))
  );
}
