// Where the pointer is on a plot, and the clicks and zooms that it makes.
import { forgetHover, rangeOf, rulerOf } from "../plotly/adapter.js";

/** Pixels that the pointer may move in a click. */
const WOBBLE = 5;
/** Milliseconds for which a click waits, in case it is the first half of a double click. */
const DOUBLE_CLICK = 250;

/**
 * A panel's place in its plot, in pixels, and the ranges of its axes.
 * @typedef {ReturnType<typeof topPanel>} Panel
 */

/** @param {Plot} plot */
export function topPanel(plot) {
  const [x, y] = [rulerOf(plot, "x"), rulerOf(plot, "y")];
  const place = { left: x.offset, top: y.offset, width: x.length, height: y.length };
  return { ...place, x: rangeOf(plot, x.name), y: rangeOf(plot, y.name) };
}

/**
 * The values under the pointer, on the axes of the top panel. Nothing, if it is in a margin.
 * @param {Plot} plot
 * @param {MouseEvent} event
 */
export function pointed(plot, { clientX, clientY }) {
  const [panel, box] = [topPanel(plot), plot.getBoundingClientRect()];
  const lowest = rulerOf(plot, plot.layout.xaxis.anchor ?? "y");
  const across = (clientX - box.left - panel.left) / panel.width;
  const up = 1 - (clientY - box.top - panel.top) / panel.height;
  const isBelow = clientY - box.top > lowest.offset + lowest.length;
  if (across < 0 || across > 1 || up > 1 || isBelow) return undefined;
  /** @param {number[]} range @param {number} share */
  const at = ([low, high], share) => low + share * (high - low);
  return { x: at(panel.x, across), y: at(panel.y, up), panel, isOnTopPanel: up >= 0 };
}

/** With as many digits as tell one pixel from the next. @param {number[]} range */
export function rounded(range) {
  const size = Math.max(...range.map(Math.abs));
  const digits = Math.ceil(Math.log10(size / (range[1] - range[0]))) + 3;
  return range.map((end) => Number(end.toPrecision(Math.min(Math.max(digits || 3, 3), 17))));
}

/** @param {object} changes Such as `{ "xaxis.range[0]": 1 }`. @param {Plot} plot */
function zoomsIn(changes, plot) {
  const keys = Object.keys(changes).filter((key) => key.includes(".range"));
  const names = new Set(keys.map((key) => /** @type {AxisName} */ (key.split(".")[0])));
  return [...names].map((name) => ({
    axis: name.replace("axis", ""),
    range: rounded(rangeOf(plot, name)),
  }));
}

/**
 * @param {Plot} plot
 * @param {object} listener
 * @param {(zooms: Zoom[]) => void} listener.onZoom
 * @param {((x: number, y: number) => void) | null} listener.onClick
 */
export function addPointer(plot, listener) {
  /** @type {number | undefined} */
  let click;
  let pressed = { x: 0, y: 0 };
  plot.on("plotly_relayout", (changes) => {
    const zooms = zoomsIn(changes, plot);
    if (zooms.length) listener.onZoom(zooms);
  });
  plot.on("plotly_doubleclick", () => {
    clearTimeout(click);
    listener.onZoom(["x", "y", "y2"].map((axis) => ({ axis, range: [] })));
  });
  // Plotly reports only clicks on a point, and a raster has none.
  plot.addEventListener("pointerdown", (event) => {
    pressed = { x: event.clientX, y: event.clientY };
    forgetHover(plot);
  });
  plot.addEventListener("click", (event) => {
    const spot = pointed(plot, event);
    if (!spot || Math.hypot(event.clientX - pressed.x, event.clientY - pressed.y) > WOBBLE) return;
    clearTimeout(click);
    if (event.detail > 1) return;
    click = window.setTimeout(() => listener.onClick?.(spot.x, spot.y), DOUBLE_CLICK);
  });
}
