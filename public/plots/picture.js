// A plot as a picture that can stand alone on a slide: with a title and its values, in the light
// colours, and without the cursor.
import { loadPlotly } from "../plotly/loader.js";
import { flatten } from "../space/projection.js";
import { writeDates } from "./dates.js";
import { themedColour } from "./theme.js";

/** The least width and height of the plot, whatever the screen. */
const [WIDTH, HEIGHT] = [760, 480];
/** Pixels: of a character across, of a line of text, and of the title with the space around it. */
const [CHARACTER, LINE, TITLE] = [7, 19, 40];

const widthOf = (/** @type {string} */ markup) => CHARACTER * markup.replace(/<[^>]*>/g, "").length;

/** @param {string[]} items @param {number} room @param {number} gap Pixels between two. */
function inRows(items, room, gap) {
  /** @type {string[][]} */
  const rows = [];
  let used = Infinity;
  for (const item of items) {
    if (used + widthOf(item) > room) {
      rows.push([]);
      used = 0;
    }
    rows[rows.length - 1].push(item);
    used += widthOf(item) + gap;
  }
  return rows;
}

/** Left to itself, Plotly would let a legend grow into the heading. @param {Figure} figure */
function legendHeight({ data, layout }) {
  if (!layout.showlegend) return 10;
  const names = data
    .filter((trace) => trace.name && trace.showlegend !== false)
    .map((trace) => `${trace.name}`);
  const room = layout.width - layout.margin.l - layout.margin.r;
  // Once it needs a second row, Plotly gives every entry the width of the widest.
  const widest = "x".repeat(Math.max(0, ...names.map((name) => name.length)));
  const entries = inRows(names, room, 48).length > 1 ? names.map(() => widest) : names;
  return 12 + LINE * inRows(entries, room - 48, 48).length;
}

/**
 * As a data URL.
 * @param {import("./chart.js").Chart} chart
 * @param {"svg" | "png"} format
 * @param {number} scale Pixels of the picture to a pixel of the plot.
 */
export async function picture(chart, format, scale) {
  const { clientWidth, clientHeight } = chart.element;
  const [width, plotted] = [Math.max(clientWidth, WIDTH), Math.max(clientHeight, HEIGHT)];
  const whole = chart.laidOut({
    width,
    height: plotted,
    zooms: chart.zooms,
    scale: 1,
    isLight: true,
  });
  const { title, values } = chart.caption();
  const lines = inRows(values, width - 30, 2 * CHARACTER).map((row) => row.join(", "));
  const heading = TITLE + LINE * lines.length;
  whole.layout.margin.t = heading + legendHeight(whole);
  const height = (whole.layout.height = plotted + heading);
  const figure = whole.layout.scene ? flatten(whole, chart.eye) : whole;
  figure.layout.shapes = figure.layout.shapes.filter((shape) => shape.name !== "cursor");
  writeDates(figure);
  const layout = {
    ...figure.layout,
    paper_bgcolor: themedColour("var(--card)", true),
    images: chart.raster ? [chart.raster.asImage()] : [],
    title: {
      text: title,
      font: { size: 17, color: themedColour("var(--ink)", true) },
      subtitle: { text: lines.join(",<br>"), font: { size: 13 } },
      x: 14 / width,
      y: 1 - 26 / height,
      xanchor: "left",
      yanchor: "bottom",
    },
  };
  return (await loadPlotly()).toImage(
    { data: figure.data, layout },
    { format, width, height, scale },
  );
}
