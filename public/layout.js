// Completes a figure's layout with the house style, its size and its zooms, and reads zooms back.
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
 * @param {Layout} layout
 * @param {number} width
 * @param {number} height
 * @param {Zoom[]} zooms
 * @returns {Layout}
 */
export function layOut(layout, width, height, zooms) {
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
    margin: { ...margin, t: layout.showlegend ? 28 : 10 },
    // On a touch screen a drag must scroll the page.
    dragmode: touch.matches ? false : undefined,
    ...layout,
    legend: { ...house.legend, ...layout.legend, ...(width < 400 ? small : {}) },
    width,
    height,
  };
  for (const [axis, range] of zooms) {
    const settings = full[`${axis[0]}axis${axis.slice(1)}`];
    if (settings) Object.assign(settings, { range, autorange: false });
  }
  return full;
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
