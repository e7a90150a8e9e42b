// Sets the panels in rows, with their axes in line, as one SVG of the printed size.
import { wordingOf } from "../labels.js";
import { heightFor } from "./axes.js";
import { drawLegend } from "./legend.js";
import { FAMILY, groupAt, INK, svgElement, UNITS_PER_MM } from "./lettering.js";
import { drawPanel, printedTraces } from "./panel.js";
import { renumberIds } from "./plotted.js";

/** @typedef {import("./panel.js").Frame} Frame */

/** In units: between two panels, across and down. */
const [GUTTER, ROW_GAP] = [12, 8];
/** Most panels need these, and so are drawn only once or twice. */
const FIRST_MARGINS = { l: 40, r: 8, t: 7, b: 37 };
const MOST_PASSES = 5;
const MOST_CROWDING = 2;
/** Two margins of a column that differ by more, as beside a colour bar, are not made equal. */
const ALIGNABLE = 24;
/** The share of a panel's width that its plot keeps, however long the labels are. */
const LEAST_PLOT = 0.25;

/** The latest drawings of each plot, so that an edit redraws only its own panel. */
const drawings = new WeakMap();

/**
 * @template T
 * @param {JournalPanel} panel @param {unknown} inputs @param {() => Promise<T>} draw
 * @returns {Promise<T>}
 */
async function remembered({ plot, labels }, inputs, draw) {
  const kept = drawings.get(plot) ?? new Map();
  const key = JSON.stringify([labels, inputs]);
  const drawing = kept.get(key) ?? (await draw());
  kept.delete(key);
  kept.set(key, drawing);
  if (kept.size > MOST_PASSES + 1) kept.delete(kept.keys().next().value);
  drawings.set(plot, kept);
  return drawing;
}

/** @template T @param {T[]} items @param {number} index @param {number} columns */
const rowOf = (items, index, columns) => items.slice(index - (index % columns)).slice(0, columns);

/**
 * Gives the panels of a row one height, and those of a column the same sides.
 * @param {JournalPanel[]} panels @param {Margins[]} needs
 * @param {number} width @param {number} columns
 */
function align(panels, needs, width, columns) {
  const margins = needs.map((need, index) => {
    const column = needs.filter((_, other) => other % columns === index % columns);
    const [l, r] = /** @type {const} */ (["l", "r"]).map((side) =>
      Math.max(...column.map((other) => other[side]).filter((to) => to <= need[side] + ALIGNABLE)),
    );
    const t = Math.max(...rowOf(needs, index, columns).map((other) => other.t));
    const squeeze = Math.min(1, ((1 - LEAST_PLOT) * width) / (l + r));
    return { l: Math.floor(l * squeeze), r: Math.floor(r * squeeze), t, b: need.b };
  });
  const heights = panels.map((panel, index) => {
    const { l, r } = margins[index];
    return Math.ceil(heightFor(panel.plot, wordingOf(panel), width, width - l - r));
  });
  return margins.map((margin, index) => {
    const tallest = Math.max(...rowOf(heights, index, columns));
    // Beside a much taller panel, such as a grid, a plot keeps its own shape.
    return { width, margin, height: tallest < 1.7 * heights[index] ? tallest : heights[index] };
  });
}

/**
 * The numbers on an axis are known only once it is drawn, so the margins grow until all fits.
 * @param {JournalPanel[]} panels @param {number} width @param {number} columns
 */
async function fit(panels, width, columns) {
  const needs = panels.map(() => ({ ...FIRST_MARGINS }));
  const crowdings = panels.map(() => 0);
  for (let pass = 1; ; pass++) {
    const fitted = [];
    let isSettled = true;
    for (const [index, place] of align(panels, needs, width, columns).entries()) {
      const panel = panels[index];
      const frame = { ...place, crowding: crowdings[index] };
      const { group, needed, isCrowded } = await remembered(panel, frame, () =>
        drawPanel(panel, frame),
      );
      const sides = /** @type {const} */ (["l", "r", "t", "b"]);
      const short = sides.filter((side) => needed[side] > frame.margin[side]);
      for (const side of short) needs[index][side] = needed[side];
      const canThin = isCrowded && !panel.plot.figure.layout.scene;
      if (canThin && frame.crowding < MOST_CROWDING) crowdings[index]++;
      isSettled &&= !short.length && crowdings[index] === frame.crowding;
      const height = frame.height + frame.margin.t + frame.margin.b;
      fitted.push({ group, height, isCrowded: isCrowded || short.length > 0 });
    }
    if (isSettled || pass === MOST_PASSES) return fitted;
  }
}

/**
 * Returns the SVG, its size in millimetres, and the letters of panels whose labels do not fit.
 * @param {JournalPanel[]} panels @param {number} millimetres @param {number} perRow
 */
export async function compose(panels, millimetres, perRow) {
  const columns = Math.min(perRow, panels.length);
  const whole = millimetres * UNITS_PER_MM;
  const width = Math.floor((whole + GUTTER) / columns - GUTTER);
  const plots = await fit(panels, width, columns);
  const legends = [];
  for (const panel of panels) {
    const draw = () => drawLegend(panel, printedTraces(panel), width);
    legends.push(await remembered(panel, [panel.letter, panel.hasLegend, width], draw));
  }
  const groups = [];
  let [top, bottom] = [0, 0];
  for (const [index, { letter }] of panels.entries()) {
    if (index && index % columns === 0) top = bottom + ROW_GAP;
    const strip = Math.max(...rowOf(legends, index, columns).map(({ height }) => height));
    const [legend, plot] = [legends, plots].map(
      (parts) => /** @type {Element} */ (parts[index].group.cloneNode(true)),
    );
    renumberIds(legend, `${letter}-legend`);
    renumberIds(plot, `${letter}-plot`);
    const left = (index % columns) * (width + GUTTER);
    const group = groupAt(left, top, [legend, groupAt(0, strip, [plot])]);
    groups.push(Object.assign(group, { id: `panel-${letter}` }));
    bottom = Math.max(bottom, top + strip + plots[index].height);
  }
  const height = Math.ceil(bottom / UNITS_PER_MM);
  const box = { width: whole.toFixed(3), height: (height * UNITS_PER_MM).toFixed(3) };
  const svg = svgElement("svg", {
    width: `${millimetres}mm`,
    height: `${height}mm`,
    viewBox: `0 0 ${box.width} ${box.height}`,
    "font-family": FAMILY,
    fill: INK,
  });
  svg.append(svgElement("rect", { ...box, fill: "#ffffff" }), ...groups);
  const crowded = panels.filter((_, index) => plots[index].isCrowded).map(({ letter }) => letter);
  return { svg: new XMLSerializer().serializeToString(svg), width: millimetres, height, crowded };
}
