// What the page may ask of Plotly. `src/app/charts/chart.rs` is the other side.
import { HOME } from "./camera.js";
import { writeDates } from "./dates.js";
import { complete, condense } from "./dense.js";
import { layOut, touch, zoomsIn } from "./layout.js";
import { frameOf, movePoints } from "./move.js";
import { areSame, fillIn } from "./numbers.js";
import { loadPlotly, themed } from "./plotly.js";
import { Raster, topPanel } from "./raster.js";
import { addReadout, pointed } from "./readout.js";
import { inSlices, pause } from "./slices.js";
import { flatten } from "./space.js";
import { addTurning } from "./turning.js";

const CONFIG = {
  displayModeBar: false,
  showSendToCloud: false,
  showTips: false,
  doubleClick: false,
};
/** Milliseconds for which a raster that is being painted may keep the plots waiting. */
const RIGHT_OF_WAY = 80;
/** A figure with more numbers than this is unpacked in a task of its own. */
const MANY = 50_000;
/** Milliseconds after its last move at which a slider is at rest. */
const REST = 200;
let [rasterBegunAt, paintedAt] = [-Infinity, -Infinity];
/** Runs out when the slider that is moving comes to rest. @type {number | undefined} */
let sliding;

class Chart {
  figure = "";
  numbers = new Float64Array();
  /** Counts the changes to `numbers`. */
  edition = 0;
  zooms = "[]";
  /** What is on the screen, to skip a drawing that would change nothing. */
  drawn = "";
  /** The frame of the figure that Plotly last drew. */
  frame = "";
  /** Whether its points have been moved since. Plotly would hover and save the old ones. */
  isMoved = false;
  isHalfDrawn = false;
  /** @type {Plotly | undefined} */
  library;
  /** @type {Plot | undefined} */
  plot;
  /** A 3-D figure, as it was before it was flattened. @type {Drawing | undefined} */
  solid;
  /** @type {Raster | undefined} */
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
    if (!width || (wanted === this.drawn && (sliding || !this.isMoved))) return;
    [this.drawn, this.isMoved] = [wanted, false];
    if (!figure) return this.clear();
    const parts = JSON.parse(figure);
    fillIn(parts.data, parts.lengths, this.numbers);
    const whole = { ...parts, layout: layOut(parts, width, height, JSON.parse(this.zooms)) };
    this.hold(whole.layout.scene ? whole : undefined);
    const { data, layout } = this.solid ? flatten(whole, this.eye) : whole;
    if (this.numbers.length > MANY) await pause();
    const library = await loadPlotly();
    if (!charts.has(this.element)) return;
    const frame = frameOf({ data, layout });
    if (sliding && this.plot && frame === this.frame) {
      this.isMoved = movePoints(this.plot, { data, layout });
    }
    if (this.isMoved) return;
    this.frame = frame;
    condense(data);
    writeDates(data, layout);
    const isNew = !this.plot;
    const plot =
      this.plot ?? /** @type {Plot} */ (this.element.appendChild(document.createElement("div")));
    [this.plot, this.library] = [plot, library];
    this.isHalfDrawn = true;
    const draw = () => library.react(plot, data, layout, CONFIG);
    const finish = () => complete(plot);
    const drawing = isNew ? draw().then(finish) : inSlices(plot, data, draw, finish);
    await drawing.finally(() => (this.isHalfDrawn = false));
    if (!charts.has(this.element)) return this.clear();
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
      this.drawn = this.frame = "";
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

  clear() {
    if (this.plot) this.library?.purge(this.plot);
    this.plot?.remove();
    this.plot = this.library = undefined;
    this.hold(undefined);
    this.raster?.place(null);
    delete this.element.dataset.failure;
  }
}

/** @type {Map<HTMLElement, Chart>} */
const charts = new Map();
/** @type {Set<Chart>} */
const waiting = new Set();
let isDrawing = false;

/** Draws one chart a frame, always from its latest figure, so that input is never kept waiting. */
async function drain() {
  isDrawing = true;
  for (const chart of waiting) {
    await new Promise((resume) => requestAnimationFrame(() => setTimeout(resume)));
    while (performance.now() < Math.min(rasterBegunAt + RIGHT_OF_WAY, paintedAt + 15)) {
      await pause(15);
    }
    if (!waiting.delete(chart)) continue;
    await chart.render().catch((/** @type {Error} */ error) => {
      chart.clear();
      chart.drawn = "";
      chart.element.dataset.failure = `This plot could not be drawn: ${error.message}.`;
    });
    if (!waiting.has(chart) && !chart.isMoved) chart.element.removeAttribute("aria-busy");
  }
  isDrawing = false;
}

/** @param {Chart | undefined} chart */
function schedule(chart) {
  if (!chart) return;
  waiting.add(chart);
  chart.element.setAttribute("aria-busy", "true");
  if (!isDrawing) drain();
}

const resizes = new ResizeObserver((entries) => {
  entries.forEach((entry) => schedule(charts.get(/** @type {HTMLElement} */ (entry.target))));
});

/** @param {HTMLElement} element @returns {Chart} */
function chartOf(element) {
  const chart = charts.get(element) ?? new Chart(element);
  charts.set(element, chart);
  return chart;
}

window.charts = {
  dragZooms: () => !touch.matches,
  listen(element, onZoom, onClick) {
    Object.assign(chartOf(element), { onZoom, onClick });
    resizes.observe(element);
  },
  draw(element, figure, numbers, zooms) {
    const chart = chartOf(element);
    if (!areSame(numbers, chart.numbers)) {
      // They are a view of the WebAssembly's memory, which will be reused.
      [chart.numbers, chart.edition] = [numbers.slice(), chart.edition + 1];
    }
    schedule(Object.assign(chart, { figure, zooms }));
  },
  beginRaster(element, width, height, extent, palette) {
    const chart = chartOf(element);
    if (!chart.raster) element.prepend((chart.raster = new Raster()).frame);
    rasterBegunAt = performance.now();
    chart.raster.begin(width, height, [...extent], palette.split(";"));
  },
  paint(element, place, width, shades, tints) {
    charts.get(element)?.raster?.paint(place, width, shades, tints);
    paintedAt = performance.now();
  },
  showRaster(element) {
    const { raster, plot, isHalfDrawn } = charts.get(element) ?? {};
    raster?.show();
    if (!isHalfDrawn) raster?.place(plot ? topPanel(plot) : null);
  },
  async save(element, format) {
    while (element.isConnected && element.hasAttribute("aria-busy")) await pause(50);
    const { library, plot, solid, raster } = charts.get(element) ?? {};
    if (!library || !plot) throw new Error("There is no plot yet.");
    const { save } = await import("./save.js");
    // A picture is of what is on the screen, and a table has all three coordinates.
    const drawing = format === "csv" && solid ? solid : plot;
    await save(element.dataset.chart ?? "plot", format, library, drawing, raster);
  },
  dispose(element) {
    const chart = chartOf(element);
    resizes.unobserve(element);
    charts.delete(element);
    waiting.delete(chart);
    // Plotly must not lose a plot that it is drawing.
    if (!chart.isHalfDrawn) chart.clear();
  },
};

window.addEventListener("input", ({ target }) => {
  if (!(target instanceof HTMLInputElement) || target.type !== "range") return;
  clearTimeout(sliding);
  sliding = window.setTimeout(() => {
    sliding = undefined;
    charts.forEach((chart) => chart.isMoved && schedule(chart));
  }, REST);
});

// Every view but the empty Data has a plot, so its library loads beside the WebAssembly.
loadPlotly().catch(() => {});

matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => {
  charts.forEach(schedule);
  window.dispatchEvent(new Event("recolour"));
});
