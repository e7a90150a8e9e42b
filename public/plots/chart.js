// One plot: what it should show, what it does show, and the cheapest way from one to the other.
import { fixMarginsIfNeeded, hasQuickPaths } from "../plotly/adapter.js";
import { loadPlotly } from "../plotly/loader.js";
import { complete, condense } from "../quick/dense-traces.js";
import { movePoints } from "../quick/moved-points.js";
import { scaffoldOf, UNHOVERED } from "../quick/scaffold.js";
import { addReadout } from "../raster/readout.js";
import { HOME } from "../space/camera.js";
import { flatten } from "../space/projection.js";
import { addTurning } from "../space/turning.js";
import { unpack } from "./coordinates.js";
import { writeDates } from "./dates.js";
import { layOut } from "./layout.js";
import { addPointer, topPanel } from "./pointer.js";
import { themed } from "./theme.js";

const CONFIG = {
  displayModeBar: false,
  showSendToCloud: false,
  showTips: false,
  doubleClick: false,
};

export class Chart {
  /** A `PackedFigure` as JSON, or empty for none. */
  figure = "";
  numbers = new Float64Array();
  /** Counts the changes to `numbers`. */
  edition = 0;
  /** @type {Zoom[]} */
  zooms = [];
  /** Those of a pinch under way, which reach the link when it ends. @type {Zoom[]} */
  pinched = [];
  /** What is on the screen, to skip a drawing that would change nothing. */
  drawn = "";
  /** Of the figure that Plotly last drew. @type {ReturnType<typeof scaffoldOf> | undefined} */
  scaffold;
  /** Whether it was drawn coarsely or not at all, and must be redrawn when the slider rests. */
  isBehind = false;
  isInSight = true;
  isDisposed = false;
  /** @type {Plot | undefined} */
  plot;
  /** A 3-D figure, as it was before it was flattened. @type {Figure | undefined} */
  solid;
  /** @type {import("../raster/canvas.js").Raster | undefined} */
  raster;
  /** @type {(zooms: Zoom[]) => void} */
  onZoom = () => {};
  /** @type {((x: number, y: number) => void) | null} */
  onClick = null;
  /** @type {() => Caption} */
  caption = () => ({ title: "", values: [] });

  /** @param {HTMLElement} element */
  constructor(element) {
    this.element = element;
    const look = (/** @type {number[]} */ range) => this.onZoom([{ axis: "eye", range }]);
    addTurning(element, () => this.solid && this.eye, look);
  }

  get eye() {
    return [...this.pinched, ...this.zooms].find((zoom) => zoom.axis === "eye")?.range ?? HOME;
  }

  /** @param {Figure | undefined} solid */
  hold(solid) {
    this.solid = solid;
    this.element.classList.toggle("turnable", Boolean(solid));
    if (solid) this.element.tabIndex = 0;
    else this.element.removeAttribute("tabindex");
  }

  /** @param {boolean} isCoarse Whether a slider is moving. */
  async render(isCoarse) {
    const library = await loadPlotly();
    const { clientWidth: width, clientHeight: height } = this.element;
    const scale = Number(getComputedStyle(this.element).getPropertyValue("--plot-scale")) || 1;
    const setting = {
      width,
      height,
      zooms: [...this.zooms, ...this.pinched],
      scale,
      isLight: false,
    };
    const wanted = [themed(this.figure), this.edition, JSON.stringify(setting)].join();
    const isDrawn = wanted === this.drawn && (isCoarse || !this.isBehind);
    if (this.isDisposed || !width || isDrawn) return;
    this.drawn = wanted;
    this.isBehind = isCoarse;
    if (!this.figure) return this.clear();
    const figure = this.laidOut(setting);
    this.hold(figure.layout.scene ? figure : undefined);
    if (isCoarse) for (const trace of figure.data) Object.assign(trace, UNHOVERED);
    if (!isCoarse || !this.move(figure)) await this.redraw(figure, library);
  }

  /** @param {Setting} setting */
  laidOut(setting) {
    return layOut(unpack(JSON.parse(themed(this.figure, setting.isLight)), this.numbers), setting);
  }

  /** Shows a figure on the axes that are there, if it can. @param {Figure} figure */
  move(figure) {
    const { plot, scaffold, solid } = this;
    if (!plot || !scaffold || !hasQuickPaths()) return false;
    return movePoints(plot, scaffold, solid ? flatten(solid, this.eye, scaffold.spans) : figure);
  }

  /** @param {Figure} whole @param {Plotly} library */
  async redraw(whole, library) {
    const figure = this.solid ? flatten(whole, this.eye) : whole;
    this.scaffold = scaffoldOf(figure);
    if (hasQuickPaths()) condense(figure.data);
    fixMarginsIfNeeded(figure);
    writeDates(figure);
    const element = this.plot ?? this.element.appendChild(document.createElement("div"));
    const before = this.plot && { top: topPanel(this.plot).top, width: this.plot.layout.width };
    this.plot = /** @type {Plot} */ (element);
    const plot = await library.react(element, figure.data, figure.layout, CONFIG);
    if (this.isDisposed) return;
    if (before) {
      // As it fits the margin to a legend, Plotly can leave the legend where a trial put it.
      const hasShifted = topPanel(plot).top !== before.top || plot.layout.width !== before.width;
      if (hasShifted && figure.layout.showlegend) await library.redraw(plot);
      return;
    }
    this.finish(plot);
    // Plotly also redraws unasked, as when it zooms.
    plot.on("plotly_afterplot", () => this.finish(plot));
    plot.on("plotly_relayout", () => {
      this.drawn = "";
      this.scaffold = undefined;
    });
    addPointer(plot, this);
    addReadout(plot, () => this.raster);
  }

  /** Adds what is ours to a drawing of Plotly's. @param {Plot} plot */
  finish(plot) {
    complete(plot, this.isBehind);
    this.placeRaster();
  }

  placeRaster() {
    this.raster?.place(this.plot && topPanel(this.plot));
  }

  /** @param {Error} error */
  fail(error) {
    this.clear();
    this.drawn = "";
    this.element.dataset.failure = `This plot could not be drawn: ${error.message}.`;
  }

  dispose() {
    this.isDisposed = true;
    this.clear();
  }

  clear() {
    if (this.plot) window.Plotly.purge(this.plot);
    this.plot?.remove();
    this.plot = undefined;
    this.isBehind = false;
    this.hold(undefined);
    this.placeRaster();
    delete this.element.dataset.failure;
  }
}
