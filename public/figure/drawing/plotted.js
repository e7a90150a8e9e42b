// Has Plotly draw a figure as SVG, and makes that fit for print.
import { loadPlotly } from "../../plotly/loader.js";
import { FAMILY, INK, svgElement, TYPE } from "./lettering.js";

/** @typedef {Record<"left" | "right" | "top" | "bottom", number>} Box */

/** The share of the height of a line of text, above and below, that has no ink. */
const LEADING = 0.12;

/** Enlarges small type, as of subscripts and powers of ten. @param {Element} svg On the page. */
function enlargeType(svg) {
  const pieces = [...svg.querySelectorAll(/** @type {"text"} */ ("text, tspan"))];
  const sizes = pieces.map((piece) => parseFloat(getComputedStyle(piece).fontSize));
  pieces.forEach((piece, index) => {
    // A shift in ems would grow with the type, and the text after it would be off its line.
    const shift = piece.getAttribute("dy");
    if (shift?.endsWith("em"))
      piece.setAttribute("dy", (parseFloat(shift) * sizes[index]).toFixed(2));
    piece.style.fontSize = `${Math.max(sizes[index], TYPE.least)}px`;
  });
}

/** Where its pieces of text are. @param {Element} svg On the page. @returns {Box[]} */
function boxesIn(svg) {
  const origin = svg.getBoundingClientRect();
  const blank = LEADING * TYPE.small;
  return [...svg.querySelectorAll("text")]
    .map((text) => text.getBoundingClientRect())
    .filter(({ width }) => width)
    .map(({ left, right, top, bottom }) => ({
      left: left - origin.left,
      right: right - origin.left,
      top: top - origin.top + blank,
      bottom: bottom - origin.top - blank,
    }));
}

/** @param {Element} svg */
function tidy(svg) {
  // Or lines would keep their width in pixels, whatever the resolution.
  for (const path of svg.querySelectorAll("path")) path.style.removeProperty("vector-effect");
  for (const group of [...svg.querySelectorAll("g")].reverse())
    if (!group.childElementCount) group.remove();
}

/** @param {object[]} data @param {{ width: number, height: number }} layout */
export async function plotted(data, layout) {
  const printed = {
    ...layout,
    font: { family: FAMILY, size: TYPE.small, color: INK },
    showlegend: false,
    paper_bgcolor: "rgba(0,0,0,0)",
    plot_bgcolor: "rgba(0,0,0,0)",
  };
  const { width, height } = layout;
  const options = { format: "svg", width, height, imageDataOnly: true };
  const source = await (await loadPlotly()).toImage({ data, layout: printed }, options);
  const parsed = new DOMParser().parseFromString(source, "image/svg+xml");
  if (parsed.querySelector("parsererror")) throw new Error("a label cannot be written as SVG");
  const svg = parsed.documentElement;
  tidy(svg);
  svg.style.cssText = "position: fixed; top: 0; left: 0; visibility: hidden";
  document.body.append(svg);
  enlargeType(svg);
  const boxes = boxesIn(svg);
  svg.remove();
  const group = svgElement("g");
  group.append(...svg.children);
  return { group, boxes };
}

/** Gives every id in a drawing a new name, and its references too. @param {Element} drawing */
export function renumberIds(drawing, /** @type {string} */ prefix) {
  const names = new Map();
  drawing.querySelectorAll("[id]").forEach((element, index) => {
    names.set(element.id, `${prefix}-${index}`);
    element.id = `${prefix}-${index}`;
  });
  for (const element of drawing.querySelectorAll('[clip-path], [style*="url("], [fill^="url("]'))
    for (const attribute of element.attributes)
      attribute.value = attribute.value.replace(
        /url\(["']?[^#)]*#([^"')]+)["']?\)/g,
        (_, id) => `url(#${names.get(id)})`,
      );
}
