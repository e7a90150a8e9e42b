// The strip over a panel: its letter and its legend. Plotly's own legend gives every entry the
// width of the widest, which a column of a journal has no room for.
import { legendEntries, wordingOf } from "../labels.js";
import { LINE, svgElement, TYPE, widthOf, wrap, write } from "./lettering.js";
import { plotted } from "./plotted.js";

/** In units: the length of a line's sample, and the gaps after a sample and after an entry. */
const [SAMPLE, AFTER_SAMPLE, AFTER_ENTRY] = [18, 3, 9];
/** The least and the greatest size of a marker's sample. */
const MARKER = [5, 8];
const THICKEST = 5;

/** @param {Trace} trace */
const sampleWidth = ({ mode, fill }) => (mode.includes("lines") || fill ? SAMPLE : MARKER[1] + 2);

/** Traces in the style of this one. @param {Trace} trace @param {number} left @param {number} y */
function sample(trace, left, y) {
  const { mode, fill, fillcolor, line, marker, opacity } = trace;
  const right = left + sampleWidth(trace);
  const size = Math.min(Math.max(marker?.size ?? 0, MARKER[0]), MARKER[1]);
  const area = { x: [left, right, right, left], y: [y - 4, y - 4, y + 4, y + 4], fill: "toself" };
  const stroke = { ...line, width: Math.min(line?.width ?? 2, THICKEST) };
  return [
    fill && { ...area, mode: "none", fillcolor: fillcolor ?? line?.color },
    mode.includes("lines") && { x: [left, right], y: [y, y], mode: "lines", line: stroke },
    mode.includes("markers") && {
      x: [(left + right) / 2],
      y: [y],
      mode: "markers",
      marker: { color: line?.color, ...marker, size },
    },
  ].flatMap((part) => (part ? [{ ...part, opacity }] : []));
}

/**
 * @param {JournalPanel} panel
 * @param {Trace[]} data Its traces as they are printed.
 * @param {number} width
 */
export async function drawLegend(panel, data, width) {
  const group = svgElement("g");
  const letter = [{ text: panel.letter }];
  group.append(...write([letter], TYPE.letter, 1, -1, { isBold: true }));
  const wording = wordingOf(panel);
  const entries = [
    { key: "legend", trace: undefined },
    ...legendEntries({ data, layout: panel.plot.figure.layout }),
  ].filter(({ key }) => panel.hasLegend && wording(key).length);
  const indent = 10 + 11 * panel.letter.length;
  const samples = [];
  let [x, top, bottom] = [indent, 2, 2 + LINE];
  for (const { key, trace } of entries) {
    const lead = trace ? sampleWidth(trace) + AFTER_SAMPLE : 0;
    const lines = wrap(wording(key), TYPE.small, width - indent - lead - 1);
    const length = lead + Math.max(0, ...lines.map((line) => widthOf(line, TYPE.small)));
    if (x > indent && x + length > width - 1) [x, top] = [indent, bottom];
    if (trace) samples.push(...sample(trace, x, top + 0.65 * TYPE.small));
    group.append(...write(lines, TYPE.small, x + lead, top));
    bottom = Math.max(bottom, top + LINE * lines.length);
    x += length + AFTER_ENTRY;
  }
  if (samples.length) {
    const layout = {
      width,
      height: bottom,
      margin: { l: 0, r: 0, t: 0, b: 0 },
      xaxis: { visible: false, range: [0, width] },
      yaxis: { visible: false, range: [bottom, 0] },
    };
    group.append((await plotted(samples, layout)).group);
  }
  return { group, height: bottom };
}
