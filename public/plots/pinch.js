// Zooms a plot with two fingers. One finger is left to scroll the page.
import { rangeOf, rulerOf } from "../plotly/adapter.js";
import { moved } from "../space/camera.js";
import { axesOf } from "./layout.js";
import { rounded } from "./pointer.js";

/** Fingers closer than this many pixels give no steady measure. */
const CLOSEST = 20;

/** Their middle, and their distance. @param {TouchList} touches @param {Element} plot */
function grip({ 0: one, 1: other }, plot) {
  const box = plot.getBoundingClientRect();
  return {
    x: (one.clientX + other.clientX) / 2 - box.left,
    y: (one.clientY + other.clientY) / 2 - box.top,
    spread: Math.max(Math.hypot(one.clientX - other.clientX, one.clientY - other.clientY), CLOSEST),
  };
}

/** @typedef {ReturnType<typeof grip>} Grip */

/**
 * The zooms for each later grip. They keep the values that were between the fingers there.
 * @param {Plot} plot
 * @param {Grip} first
 * @returns {(now: Grip) => Zoom[]}
 */
function stretching(plot, first) {
  const free = axesOf(plot.layout).filter(([, settings]) => !settings.fixedrange);
  const axes = free.map(([name]) => {
    const axis = name.replace("axis", "");
    return { axis, ruler: rulerOf(plot, axis), range: rangeOf(plot, name) };
  });
  const held = axes.filter(
    ({ axis, ruler }) =>
      axis === "x" || (first.y >= ruler.offset && first.y <= ruler.offset + ruler.length),
  );
  return (now) =>
    held.map(({ axis, ruler, range }) => {
      const at = (/** @type {Grip} */ fingers) =>
        (fingers[axis === "x" ? "x" : "y"] - ruler.offset - ruler.origin) / ruler.slope;
      const ends = range.map((end) => at(first) + ((end - at(now)) * first.spread) / now.spread);
      return { axis, range: rounded(ends) };
    });
}

/** @param {number[]} eye @param {Grip} first @returns {(now: Grip) => Zoom[]} */
const approaching = (eye, first) => (now) => [
  { axis: "eye", range: moved(eye, [0, 0, Math.log2(first.spread / now.spread)]) },
];

/** @param {import("./chart.js").Chart} chart @param {() => void} redraw */
export function addPinch(chart, redraw) {
  /** @type {((now: Grip) => Zoom[]) | undefined} */
  let zoomsAt;
  /** @param {TouchEvent} event */
  const follow = (event) => {
    const { plot } = chart;
    if (!plot || event.touches.length !== 2 || !event.cancelable) return;
    event.preventDefault();
    event.stopPropagation();
    const now = grip(event.touches, plot);
    zoomsAt ??= chart.solid ? approaching(chart.eye, now) : stretching(plot, now);
    if (event.type === "touchstart") return;
    chart.pinched = zoomsAt(now);
    redraw();
  };
  const end = () => {
    const zooms = chart.pinched;
    zoomsAt = undefined;
    if (!zooms.length) return;
    chart.pinched = [];
    chart.onZoom(zooms);
    redraw();
  };
  const options = { capture: true, passive: false };
  chart.element.addEventListener("touchstart", follow, options);
  chart.element.addEventListener("touchmove", follow, options);
  chart.element.addEventListener("touchend", end, options);
  chart.element.addEventListener("touchcancel", end, options);
}
