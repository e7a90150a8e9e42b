// The figure's unit and type, and text that is measured, wrapped and written as SVG.
import { joined } from "../markup.js";

/** The unit is ⅔ of a point, so type of 12, as on the screen, prints at 8 points. */
export const UNITS_PER_MM = (1.5 * 72) / 25.4;
export const FAMILY = "Arial, Helvetica, sans-serif";
/** In units. The least is a little over 7 points, so that no rounding takes it under. */
export const TYPE = { letter: 15, title: 12, small: 11, least: 10.6 };
/** From one line to the next, with room for a subscript. */
export const LINE = 15;
export const INK = "#000000";
/** How far a script is lowered. */
const DROP = { sub: 2.8, sup: -4 };

const ruler = /** @type {CanvasRenderingContext2D} */ (
  document.createElement("canvas").getContext("2d")
);

/** @param {string} tag @param {Record<string, string | number>} attributes */
export function svgElement(tag, attributes = {}) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
  return element;
}

/** @param {number} x @param {number} y @param {Element[]} children */
export function groupAt(x, y, children) {
  const group = svgElement("g", { transform: `translate(${x.toFixed(2)},${y.toFixed(2)})` });
  group.append(...children);
  return group;
}

/** @param {Run[]} runs @param {number} size */
export function widthOf(runs, size) {
  return runs.reduce((sum, { text, isItalic, script }) => {
    ruler.font = `${isItalic ? "italic " : ""}${script ? TYPE.least : size}px ${FAMILY}`;
    return sum + ruler.measureText(text).width;
  }, 0);
}

/** A run for each character. @param {Run[]} runs */
const characters = (runs) => runs.flatMap((run) => [...run.text].map((text) => ({ ...run, text })));

/**
 * Breaks at spaces, and within a word only if that is wider than the room.
 * @param {Run[]} runs @param {number} size @param {number} room
 * @returns {Run[][]}
 */
export function wrap(runs, size, room) {
  const lines = [];
  /** @type {Run[]} */
  let line = [];
  for (const character of characters(runs)) {
    if (character.text === "\n") {
      lines.push(line.splice(0));
      continue;
    }
    line.push(character);
    if (character.text === " " || line.length < 2 || widthOf(joined(line), size) <= room) continue;
    const space = line.map(({ text }) => text).lastIndexOf(" ");
    lines.push(line.slice(0, space > 0 ? space : -1));
    line = line.slice(space > 0 ? space + 1 : -1);
  }
  return [...lines, line].filter((written) => written.length).map(joined);
}

/** @param {Run[]} runs @param {number} size */
export function widestWord(runs, size) {
  const spaced = runs.map((run) => ({ ...run, text: run.text.replaceAll(" ", "\n") }));
  return Math.max(0, ...wrap(spaced, size, Infinity).map((word) => widthOf(word, size)));
}

/**
 * Lines of text, the first with its top at `y`. Upright text reads upwards, with its top at `x`.
 * @param {Run[][]} lines @param {number} size @param {number} x @param {number} y
 * @param {{ isCentred?: boolean, isUpright?: boolean, isBold?: boolean }} style
 */
export function write(lines, size, x, y, { isCentred, isUpright, isBold } = {}) {
  return lines.map((line, index) => {
    const text = svgElement("text", {
      transform: `translate(${x.toFixed(2)},${y.toFixed(2)})${isUpright ? " rotate(-90)" : ""}`,
      y: index * LINE + size,
      "font-size": size,
      ...(isCentred && { "text-anchor": "middle" }),
      ...(isBold && { "font-weight": "bold" }),
    });
    let lowered = 0;
    for (const { text: words, isItalic, script, colour } of line) {
      const drop = script ? DROP[script] : 0;
      const span = svgElement("tspan", {
        ...(drop !== lowered && { dy: drop - lowered }),
        ...(script && { "font-size": TYPE.least }),
        ...(isItalic && { "font-style": "italic" }),
        ...(colour && { fill: colour }),
      });
      text.appendChild(span).textContent = words;
      lowered = drop;
    }
    return text;
  });
}
