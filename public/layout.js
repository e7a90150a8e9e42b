// Completes a figure's layout with the house style, its size and its zooms, and reads zooms back.
import { ends } from "./numbers.js";
import { themed } from "./plotly.js";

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

export const touch = matchMedia("(pointer: coarse)");

/**
 * @param {Drawing} figure
 * @param {number} width
 * @param {number} height
 * @param {Zoom[]} zooms
 * @returns {Layout}
 */
export function layOut({ data, layout }, width, height, zooms) {
  const margin = layout.scene ? { l: 0, r: 0, b: 0 } : { l: 58, r: 22, b: 46 };
  const house = JSON.parse(themed(HOUSE_STYLE));
  // A legend that starts left of the plot may take the margin too, and so fits in two columns.
  const small = {
    x: layout.scene ? 0 : -0.2,
    y: 1.005,
    font: { size: 11, ...layout.legend?.font },
  };
  const full = {
    ...house,
    // On a touch screen a drag must scroll the page.
    dragmode: touch.matches ? false : undefined,
    ...layout,
    margin: { ...margin, t: layout.showlegend ? 28 : 10, ...layout.margin },
    legend: { ...house.legend, ...layout.legend, ...(width < 400 ? small : {}) },
    width,
    height,
  };
  for (const [axis, range] of zooms) {
    const settings = full[`${axis[0]}axis${axis.slice(1)}`];
    if (settings) Object.assign(settings, { range, autorange: false });
  }
  for (const [name, settings] of Object.entries(full).filter(([key]) => /^[xy]axis/.test(key))) {
    const axis = name.replace("axis", "");
    settings.automargin ??= hasLongLabels(settings, settings.range ?? reachOf(data, axis));
    if (settings.automargin) settings.title = { ...settings.title, standoff: 8 };
    // Plotly leaves out a panel that nothing refers to, though it may hold a raster.
    if (axis[0] === "y") full.shapes.push({ visible: false, yref: axis, x0: null, x1: null });
  }
  return full;
}

/** @param {Layout[]} traces @param {string} axis */
function reachOf(traces, axis) {
  const side = axis[0];
  const spans = traces
    .filter((trace) => (trace[`${side}axis`] ?? side) === axis)
    .map((trace) => ends(trace[side]));
  return [Math.min(...spans.map((span) => span[0])), Math.max(...spans.map((span) => span[1]))];
}

/**
 * Whether they need many digits or a power of ten. Measuring all labels would slow every drawing.
 * @param {Layout} settings
 * @param {number[]} span
 */
function hasLongLabels({ type, range, rangemode }, [from, to]) {
  const size = Math.max(Math.abs(from), Math.abs(to));
  const height = rangemode === "tozero" && !range ? size : Math.abs(to - from);
  return (
    type === "linear" && Number.isFinite(size) && (size > 1e14 || height < 0.05 * Math.max(size, 1))
  );
}

/** @param {Layout} event @param {Plot} plot @returns {Zoom[]} */
export function zoomsIn(event, plot) {
  const names = new Set(
    Object.keys(event)
      .filter((key) => key.includes(".range"))
      .map((key) => key.split(".")[0]),
  );
  return [...names].map((name) => {
    const axis = plot._fullLayout?.[name];
    /** @type {number[]} */
    const range = axis.range.map((/** @type {unknown} */ end) => axis.r2l(end));
    // As many digits as tell one pixel from the next.
    const digits =
      Math.ceil(Math.log10(Math.max(...range.map(Math.abs)) / (range[1] - range[0]))) + 3;
    return [
      name.replace("axis", ""),
      range.map((end) => Number(end.toPrecision(Math.min(Math.max(digits || 3, 3), 17)))),
    ];
  });
}
