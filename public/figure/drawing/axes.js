// Places the axes of a panel at its printed size: one pair, a stack or a grid.
import { axesOf } from "../../plots/layout.js";
import { fromMarkup, toMarkup } from "../markup.js";
import { LINE, TYPE, widestWord, widthOf, wrap, write } from "./lettering.js";

/** @typedef {(key: string) => Run[]} Wording */
/** @typedef {{ width: number, height: number }} Size */

const AXIS_INK = "#333333";
/** In units: between two ticks, across and up, and between two plots of a stack. */
const [TICK_ACROSS, TICK_UP, STACK_GAP] = [44, 22, 12];
/** The least height of a plot in a stack, and the most that the labels can make a panel. */
const [LOWEST, TALLEST] = [46, 900];
/** Of a grid: the least width of a plot, the gap beside it, and the room for numbers under it. */
const [NARROWEST, GUTTER, NUMBERS] = [105, 18, 26];
/** The share of a panel's width that the names along its y axis may take. */
const NAMES = 0.4;

/** @param {Layout} layout */
export const uprightAxes = (layout) =>
  axesOf(layout).filter(([name, axis]) => name[0] === "y" && axis.visible !== false);

/** @param {Axis} axis */
const shareOf = ({ domain = [0, 1] }) => domain[1] - domain[0];

/** @param {Axis} axis @param {number} width Of the panel. */
const wrappedNames = ({ ticktext = [] }, width) =>
  ticktext.map((name) => wrap(fromMarkup(name), TYPE.small, NAMES * width));

/** @param {Layout} layout @param {Wording} wording @param {number} width Of the whole grid. */
function gridOf({ meta, xaxis }, wording, width) {
  const count = meta?.panels.length ?? 1;
  const most = Math.max(1, Math.floor((width + GUTTER) / (NARROWEST + GUTTER)));
  const rows = Math.ceil(count / most);
  const columns = Math.ceil(count / rows);
  const across = (width + GUTTER) / columns - GUTTER;
  const headings = Array.from({ length: count }, (_, index) =>
    wrap(wording(`heading${index}`), TYPE.small, across),
  );
  const heading = 3 + LINE * Math.max(...headings.map((lines) => lines.length));
  // A date may have its year on a second line.
  const numbers = NUMBERS + (xaxis.type === "date" ? LINE : 0);
  return { rows, columns, across, headings, heading, numbers };
}

/**
 * The height that the plots of a panel need for their labels and their shape.
 * @param {FrozenPlot} plot @param {Wording} wording
 * @param {number} width Of the panel. @param {number} inner Within its margins.
 */
export function heightFor({ figure: { layout }, isSquare }, wording, width, inner) {
  if (layout.meta) {
    const { rows, across, heading, numbers } = gridOf(layout, wording, inner);
    return rows * (heading + Math.min(0.75 * across, 130) + numbers) - numbers;
  }
  if (layout.scene) return Math.min(0.85 * width, 420);
  const needs = uprightAxes(layout).map(([name, axis]) => {
    const lines = wrappedNames(axis, width).map((lines) => lines.length);
    const names = LINE * lines.length * Math.max(0, ...lines);
    const title = wording(name);
    // With this share of its length, a title mostly takes no more than two lines.
    const wrapped = Math.max(widestWord(title, TYPE.title) + 4, 0.6 * widthOf(title, TYPE.title));
    return Math.max(LOWEST, wrapped, names) / shareOf(axis);
  });
  const shaped = isSquare ? Math.min(0.72 * width, 400) : Math.min(0.55 * width, 240);
  return Math.min(Math.max(shaped, ...needs), TALLEST);
}

/** Parts the plots of a stack, so that their numbers cannot meet. */
export function spaceStack(/** @type {Layout} */ layout, /** @type {number} */ height) {
  const axes = uprightAxes(layout).map(([, axis]) => axis);
  const tops = axes.map(({ domain = [0, 1] }) => {
    const above = axes.map((other) => other.domain?.[0] ?? 0).filter((edge) => edge > domain[0]);
    const top = Math.min(1, ...above.map((edge) => edge - STACK_GAP / height));
    return top > domain[0] ? top : domain[1];
  });
  axes.forEach((axis, index) => (axis.domain = [axis.domain?.[0] ?? 0, tops[index]]));
}

/**
 * Gives each plot of a grid its axes. Returns their headings, placed within the margins.
 * @param {Layout} layout @param {Wording} wording @param {Size} inner
 */
export function placeGrid(layout, wording, { width, height }) {
  const { xaxis, yaxis, meta } = layout;
  const { rows, columns, across, headings, heading, numbers } = gridOf(layout, wording, width);
  const down = (height + numbers) / rows;
  const within = (/** @type {number} */ share) => Math.min(Math.max(share, 0), 1);
  return headings.flatMap((lines, index) => {
    const left = (index % columns) * (across + GUTTER);
    const top = Math.floor(index / columns) * down;
    const number = index ? `${index + 1}` : "";
    layout[`xaxis${number}`] = {
      ...xaxis,
      domain: [left, left + across].map((x) => within(x / width)),
      anchor: `y${number}`,
      ...(index && meta?.sharesX && { matches: "x" }),
    };
    layout[`yaxis${number}`] = {
      ...yaxis,
      domain: [top + down - numbers, top + heading].map((y) => within(1 - y / height)),
      anchor: `x${number}`,
      ...(index && { matches: "y" }),
      ...(left && { showticklabels: false }),
    };
    // Plotly leaves out a plot that nothing refers to.
    layout.shapes.push({ visible: false, xref: `x${number}`, yref: `y${number}` });
    return write(lines, TYPE.small, left, top + heading - 3 - LINE * lines.length);
  });
}

/**
 * Takes the titles away, since they are written apart, and gives each axis ticks for its length.
 * @param {Layout} layout @param {Size} inner
 * @param {number} crowding How many times its numbers have been found to touch.
 */
export function styleAxes(layout, inner, crowding) {
  for (const [name, axis] of axesOf(layout)) {
    const isAcross = name[0] === "x";
    const room = shareOf(axis) * (isAcross ? inner.width / TICK_ACROSS : inner.height / TICK_UP);
    const ticks =
      Math.min(Math.round(room) + 1, isAcross ? 9 : 7) * (isAcross ? 0.7 ** crowding : 1);
    Object.assign(axis, {
      title: { text: "" },
      automargin: false,
      linecolor: AXIS_INK,
      tickcolor: AXIS_INK,
      nticks: Math.max(Math.round(ticks), crowding > 1 ? 2 : 3),
      tickangle: isAcross && crowding && (axis.ticktext || axis.type === "log") ? -90 : 0,
    });
    if (axis.ticktext && !isAcross)
      axis.ticktext = wrappedNames(axis, layout.width).map((lines) =>
        lines.map(toMarkup).join("<br>"),
      );
  }
}
