// One plot: what it should show, what it does show, and the cheapest way from one to the other.
import { HOME } from "./camera.js";
import { writeDates } from "./dates.js";
import { complete, condense } from "./dense.js";
import { frameOf, UNHOVERED } from "./frame.js";
import { layOut, zoomsIn } from "./layout.js";
import { movePoints } from "./move.js";
import { fillIn } from "./numbers.js";
import { loadPlotly, themed } from "./plotly.js";
import { topPanel } from "./raster.js";
import { addReadout, pointed } from "./readout.js";
import { inSlices, pause } from "./slices.js";
import { isSliding } from "./sliding.js";
import { flatten } from "./space.js";
import { addTurning } from "./turning.js";

const CONFIG = {
  displayModeBar: false,
  showSendToCloud: false,
  showTips: false,
  doubleClick: false,
};
/** A figure with more numbers than this is unpacked in a task of its own. */
const MANY = 50_000;

export class Chart {
  figure = "";
  numbers = new Float64Array();
  /** Counts the changes to `numbers`. */
  edition = 0;
  zooms = "[]";
  /** What is on the screen, to skip a drawing that would change nothing. */
  drawn = "";
  /** The frame of the figure that Plotly last drew. @type {Frame | undefined} */
  frame;
  /** Whether it needs a full redraw when the slider rests. Plotly would hover and save old points. */
  isBehind = false;
  isHalfDrawn = false;
  isInSight = true;
  isDisposed = false;
  /** @type {Plotly | undefined} */
  library;
  /** @type {Plot | undefined} */
  plot;
  /** A 3-D figure, as it was before it was flattened. @type {Drawing | undefined} */
  solid;
  /** @type {import("./raster.js").Raster | undefined} */
  raster;
  /** @type {(changes: string) => void} */
  onZoom = () => {};
  /** @type {((x: number, y: number) => void) | null} */
  onClick = null;

  /** @param {HTMLElement} element */
  constructor(element) {
    this.element = element;
    const look = (/** @type {number[]} */ eye) => this.onZoom(JSON.stringify([["eye", eye]]));
    addTurning(element, () => this.solid && this.eye, look);
  }

  /** @returns {number[]} */
  get eye() {
    return Object.fromEntries(JSON.parse(this.zooms)).eye ?? HOME;
  }

  /** @param {Drawing | undefined} solid */
  hold(solid) {
    this.solid = solid;
    this.element.classList.toggle("turnable", Boolean(solid));
    if (solid) this.element.tabIndex = 0;
    else this.element.removeAttribute("tabindex");
  }

  async render() {
    const { clientWidth: width, clientHeight: height } = this.element;
    const figure = themed(this.figure);
    const wanted = [figure, this.edition, this.zooms, width, height].join();
    if (!width || (wanted === this.drawn && (isSliding() || !this.isBehind))) return;
    [this.drawn, this.isBehind] = [wanted, false];
    if (!figure) return this.clear();
    const parts = JSON.parse(figure);
    fillIn(parts.data, parts.lengths, this.numbers);
    const whole = { ...parts, layout: layOut(parts, width, height, JSON.parse(this.zooms)) };
    this.hold(whole.layout.scene ? whole : undefined);
    if (this.numbers.length > MANY) await pause();
    const library = await loadPlotly();
    if (this.isDisposed) return;
    const isCoarse = isSliding();
    this.isBehind ||= isCoarse;
    if (isCoarse) {
      for (const trace of whole.data) Object.assign(trace, UNHOVERED);
      if (this.move(whole)) return;
      await pause();
    }
    if (!this.isDisposed) await this.redraw(whole, library, isCoarse);
  }

  /** Shows a figure on the axes that are there, if it can. @param {Drawing} whole */
  move(whole) {
    const { plot, frame } = this;
    if (!plot || !frame) return false;
    return movePoints(plot, frame, this.solid ? flatten(whole, this.eye, frame.spans) : whole);
  }

  /** @param {Drawing} whole @param {Plotly} library @param {boolean} isCoarse */
  async redraw(whole, library, isCoarse) {
    const figure = this.solid ? flatten(whole, this.eye) : whole;
    const { data, layout } = figure;
    this.frame = frameOf(figure);
    condense(data);
    writeDates(data, layout);
    const isNew = !this.plot;
    const plot =
      this.plot ?? /** @type {Plot} */ (this.element.appendChild(document.createElement("div")));
    [this.plot, this.library] = [plot, library];
    this.isHalfDrawn = true;
    const drawing = isNew
      ? library.react(plot, data, layout, CONFIG).then(() => complete(plot))
      : inSlices(library, plot, figure, isCoarse);
    await drawing.finally(() => (this.isHalfDrawn = false));
    if (this.isDisposed) return this.clear();
    if (isNew) this.wire(plot);
    this.raster?.place(topPanel(plot));
  }

  /** @param {Plot} plot */
  wire(plot) {
    /** @type {number | undefined} */
    let click;
    let pressed = { x: 0, y: 0 };
    for (const type of ["mousemove", "mouseover"]) {
      plot.addEventListener(type, (event) => this.isHalfDrawn && event.stopPropagation(), true);
    }
    // Plotly also redraws unasked, as when it zooms.
    plot.on("plotly_afterplot", () => this.isHalfDrawn || complete(plot));
    plot.on("plotly_relayout", (event) => {
      this.raster?.place(topPanel(plot));
      const changes = zoomsIn(event, plot);
      [this.drawn, this.frame] = ["", undefined];
      if (changes.length) this.onZoom(JSON.stringify(changes));
    });
    plot.on("plotly_doubleclick", () => {
      clearTimeout(click);
      this.onZoom(JSON.stringify(["x", "y", "y2"].map((axis) => [axis, []])));
    });
    addReadout(plot, () => this.raster);
    // Plotly reports only clicks on a point, and a raster has none.
    plot.addEventListener("pointerdown", (event) => {
      pressed = { x: event.clientX, y: event.clientY };
      // Or after a zoom Plotly would label the point where the drag began.
      delete plot._fullLayout?._rehover;
    });
    plot.addEventListener("click", (event) => {
      const spot = pointed(plot, event);
      if (!spot || Math.hypot(event.clientX - pressed.x, event.clientY - pressed.y) > 5) return;
      clearTimeout(click);
      if (event.detail < 2 && /** @type {Element} */ (event.target).matches(".nsewdrag")) {
        click = window.setTimeout(() => this.onClick?.(spot.x, spot.y), 250);
      }
    });
  }

  dispose() {
    this.isDisposed = true;
    // Plotly must not lose a plot that it is drawing.
    if (!this.isHalfDrawn) this.clear();
  }

  clear() {
    if (this.plot) this.library?.purge(this.plot);
    this.plot?.remove();
    this.plot = this.library = undefined;
    this.hold(undefined);
    this.raster?.place(null);
    delete this.element.dataset.failure;
  }
}
