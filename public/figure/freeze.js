// Copies a plot as it is, so that it no longer depends on its view, the theme or the screen.
import { unpack } from "../plots/coordinates.js";
import { layOut } from "../plots/layout.js";
import { themed, themedColour } from "../plots/theme.js";

/** A size at which `layOut` shrinks and drops no label. */
const AMPLE = 10_000;
/** Pixels along a side, up to which a raster is enlarged, since some programs blur a small one. */
const RASTER_SIDE = 2048;
/** Plots of one state against another. */
const SQUARE = ["portrait", "attractor", "cobweb", "circle", "box", "map", "basins", "region"];

/** By whole numbers, so that every cell keeps its edges. @param {HTMLCanvasElement} source */
function enlarged(source) {
  const [width, height] = [source.width, source.height].map(
    (side) => side * Math.max(1, Math.floor(RASTER_SIDE / side)),
  );
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  const context = canvas.getContext("2d");
  if (!context) return source;
  context.imageSmoothingEnabled = false;
  context.drawImage(source, 0, 0, width, height);
  return canvas;
}

/** A heading may name cultures in the colours of their lines. @param {string} markup */
const inLight = (markup) =>
  markup.replace(/(?<=<span style='color:)var\(--[\w-]+\)/g, (name) => themedColour(name, true));

/** @param {import("../plots/chart.js").Chart} chart @returns {FrozenPlot} */
export function freeze(chart) {
  const { raster, zooms, eye } = chart;
  const { data, layout } = unpack(JSON.parse(themed(chart.figure, true)), chart.numbers);
  // The panels of a grid are placed once their printed size is known.
  const { meta, ...single } = layout;
  const setting = { width: AMPLE, height: AMPLE, zooms, scale: 1, isLight: true };
  const figure = layOut({ data, layout: single }, setting);
  figure.layout.meta = meta && { ...meta, panels: meta.panels.map(inLight) };
  figure.layout.shapes = figure.layout.shapes.filter((shape) => shape.name !== "cursor");
  return {
    version: 1,
    figure,
    eye: [...eye],
    images: raster ? [raster.asImage(enlarged(raster.inLight()))] : [],
    isDotted: Boolean(raster?.isDotted),
    isSquare: Boolean(layout.scene) || SQUARE.includes(chart.element.dataset.chart ?? ""),
    caption: chart.caption(),
  };
}
