// Draws the plot of one panel within given margins, and measures the margins that it needs.
import { SIDES } from "../../plots/coordinates.js";
import { writeDates } from "../../plots/dates.js";
import { flatten } from "../../space/projection.js";
import { wordingOf } from "../labels.js";
import { toMarkup } from "../markup.js";
import { placeGrid, spaceStack, styleAxes, uprightAxes } from "./axes.js";
import { groupAt, LINE, TYPE, wrap, write } from "./lettering.js";
import { plotted } from "./plotted.js";

/** @typedef {import("./axes.js").Wording} Wording */
/** @typedef {import("./plotted.js").Box} Box */
/** @typedef {{ width: number, height: number, margin: Margins, crowding: number }} Frame */

/** Lines and markers are finer in print than on a screen. */
const FINER = 0.75;
/** In units: around the plot for markers on its edge, and between two pieces of text in a line. */
const [RIM, SPACE] = [5, 2];

/** Copies of its traces, as they are printed. @param {JournalPanel} panel @returns {Trace[]} */
export function printedTraces(panel) {
  const title = { text: toMarkup(wordingOf(panel)("scale")), side: "right" };
  return panel.plot.figure.data.map((trace) => {
    const { line, marker } = structuredClone({ line: trace.line, marker: trace.marker });
    if (line?.width) line.width *= FINER;
    if (marker?.size) marker.size *= FINER;
    if (marker?.line?.width) marker.line.width *= FINER;
    if (marker?.colorbar) {
      const place = { x: 1, xpad: 6, ypad: 0, len: 0.9, thickness: 8 };
      Object.assign(marker.colorbar, place, { title: { ...title, font: { size: TYPE.title } } });
    }
    return { ...trace, ...(line && { line }), ...(marker && { marker }) };
  });
}

/** @param {Box[]} boxes */
const anyTouch = (boxes) =>
  boxes.some((one, index) =>
    boxes.slice(0, index).some((other) => {
      const isBeside = one.left >= other.right + SPACE || other.left >= one.right + SPACE;
      return !isBeside && one.top < other.bottom && other.top < one.bottom;
    }),
  );

/**
 * The titles of the axes, at the panel's left and bottom edges, and the room that they take.
 * @param {Layout} layout @param {Wording} wording
 */
function axisTitles(layout, wording) {
  const { width, height, margin } = layout;
  const inner = height - margin.t - margin.b;
  const upright = uprightAxes(layout).map(([name, { domain = [0, 1] }]) => ({
    lines: wrap(wording(name), TYPE.title, (domain[1] - domain[0]) * inner + RIM),
    middle: margin.t + inner * (1 - (domain[0] + domain[1]) / 2),
  }));
  const left = LINE * Math.max(0, ...upright.map(({ lines }) => lines.length));
  const centre = (width + margin.l - margin.r) / 2;
  const across = wrap(wording("xaxis"), TYPE.title, 2 * Math.min(centre, width - centre) - SPACE);
  const bottom = LINE * across.length;
  const texts = [
    ...upright.flatMap(({ lines, middle }) =>
      write(lines, TYPE.title, left - LINE * lines.length, middle, {
        isCentred: true,
        isUpright: true,
      }),
    ),
    ...write(across, TYPE.title, centre, height - bottom - 1, { isCentred: true }),
  ];
  return { texts, left, bottom };
}

/** @param {Figure} figure @param {number[]} eye @param {Wording} wording */
async function drawSolid({ data, layout }, eye, wording) {
  const titles = SIDES.map((side) => toMarkup(wording(`${side}axis`)).replaceAll("<br>", " "));
  SIDES.forEach((side, index) =>
    Object.assign(layout.scene?.[`${side}axis`] ?? {}, { title: { text: titles[index] } }),
  );
  const margin = { l: 0, r: 0, t: 0, b: 0 };
  const flat = flatten({ data, layout: { ...layout, margin, font: { size: TYPE.small } } }, eye);
  const { group, boxes } = await plotted(flat.data, flat.layout);
  // The cube leaves out a label that it has no room for.
  const written = flat.data.flatMap((trace) => trace.text ?? []);
  const isCrowded = anyTouch(boxes) || titles.some((title) => title && !written.includes(title));
  return { group, needed: margin, isCrowded };
}

/** @param {JournalPanel} panel @param {Frame} frame Its height is that within the margins. */
export async function drawPanel(panel, { width, height, margin, crowding }) {
  const { figure, eye, images } = panel.plot;
  const wording = wordingOf(panel);
  const data = printedTraces(panel);
  const layout = {
    ...structuredClone(figure.layout),
    width,
    height: height + margin.t + margin.b,
    margin: { ...margin, autoexpand: false },
    images,
  };
  if (layout.scene) return drawSolid({ data, layout }, eye, wording);
  const inner = { width: width - margin.l - margin.r, height };
  for (const { line } of layout.shapes) if (line?.width) line.width *= FINER;
  writeDates({ data, layout });
  spaceStack(layout, height);
  const titles = axisTitles(layout, wording);
  const headings = layout.meta ? placeGrid(layout, wording, inner) : [];
  styleAxes(layout, inner, crowding);
  const { group, boxes } = await plotted(data, layout);
  // Cells keep their edges. Dots are left to be smoothed, or some would vanish in a small picture.
  if (!panel.plot.isDotted)
    for (const image of group.querySelectorAll("image")) image.style.imageRendering = "pixelated";
  group.append(...titles.texts, groupAt(margin.l, margin.t, headings));
  const beyond = (/** @type {(box: Box) => number} */ distance) =>
    Math.ceil(Math.max(RIM, ...boxes.map((box) => distance(box) + SPACE)));
  const needed = {
    l: titles.left + beyond((box) => margin.l - box.left + SPACE),
    r: beyond((box) => box.right - (width - margin.r)),
    t: beyond((box) => margin.t - box.top),
    b: titles.bottom + beyond((box) => box.bottom - (margin.t + height) + SPACE),
  };
  return { group, needed, isCrowded: anyTouch(boxes) };
}
