// Where the pointer is on a plot, and the clicks and zooms that it makes.
import { forgetHover, rangeOf, rulerOf } from "../plotly/adapter.js";

/** Pixels that the pointer may move in a click. */
const WOBBLE = 5;
/** Milliseconds for which a click waits. A press within them makes it a double click. */
const DOUBLE_CLICK = 400;
/** Pixels between the two halves of a double click, or of a double tap. */
const DOUBLE_REACH = 30;

/**
 * A panel's place in its plot, in pixels, and the ranges of its axes.
 * @typedef {ReturnType<typeof topPanel>} Panel
 */

/** @typedef {{ x: number, y: number }} Spot */

/** @param {Spot} spot @param {MouseEvent} event */
const distance = ({ x, y }, event) => Math.hypot(event.clientX - x, event.clientY - y);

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
  /** The press that has had no click yet. @type {(Spot & { isSecond: boolean }) | undefined} */
  let press;
  /** The click that is waiting for a second. @type {(Spot & { timer: number }) | undefined} */
  let waiting;
  plot.on("plotly_relayout", (changes) => {
    const zooms = zoomsIn(changes, plot);
    if (zooms.length) listener.onZoom(zooms);
  });
  // Plotly reports only clicks on a point, and a raster has none. It can also repeat a tap as a
  // second click, so clicks are counted here, one to a press.
  plot.addEventListener("pointerdown", (event) => {
    forgetHover(plot);
    const isSecond = waiting !== undefined && distance(waiting, event) <= DOUBLE_REACH;
    press = event.isPrimary ? { x: event.clientX, y: event.clientY, isSecond } : undefined;
    clearTimeout(waiting?.timer);
    waiting = undefined;
  });
  plot.addEventListener("click", (event) => {
    if (!press || distance(press, event) > WOBBLE) return;
    const { x, y, isSecond } = press;
    press = undefined;
    if (isSecond) return listener.onZoom(["x", "y", "y2"].map((axis) => ({ axis, range: [] })));
    const spot = pointed(plot, event);
    const single = () => {
      waiting = undefined;
      if (spot) listener.onClick?.(spot.x, spot.y);
    };
    waiting = { x, y, timer: window.setTimeout(single, DOUBLE_CLICK) };
  });
}
