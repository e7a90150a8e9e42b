// Gives the charts their turns: each is drawn from its latest figure, and after a slow drawing
// the page gets a frame, so that input is answered in between.
import { Chart } from "./chart.js";
import { addPinch } from "./pinch.js";
import { fitLeadingPlot } from "./spotlight.js";

/** Milliseconds of drawing after which the next chart waits for another frame. */
const TURN = 12;

/** @type {Map<Element, Chart>} */
export const charts = new Map();
/** @type {Set<Chart>} */
const waiting = new Set();
let isDrawing = false;
let isSliding = false;

/** Milliseconds: of a frame, and after which one is given up on. A hidden tab gets none. */
const [FRAME, LATEST_FRAME] = [17, 250];

/** Waits until the page has been laid out and painted. @returns {Promise<void>} */
function afterFrame() {
  return new Promise((resume) => {
    const timer = setTimeout(resume, document.hidden ? FRAME : LATEST_FRAME);
    requestAnimationFrame(() => {
      clearTimeout(timer);
      setTimeout(resume);
    });
  });
}

async function drain() {
  isDrawing = true;
  let begun = -Infinity;
  for (const chart of waiting) {
    if (performance.now() - begun > TURN) {
      await afterFrame();
      begun = performance.now();
      if (!isSliding) fitLeadingPlot();
    }
    if (!waiting.delete(chart)) continue;
    await chart.render(isSliding).catch((/** @type {Error} */ error) => chart.fail(error));
    if (!waiting.has(chart) && !chart.isBehind) chart.element.removeAttribute("aria-busy");
  }
  isDrawing = false;
}

/** @param {Chart | undefined} chart */
export function schedule(chart) {
  if (!chart) return;
  chart.element.setAttribute("aria-busy", "true");
  // A plot that is scrolled out of sight waits until the slider rests.
  if (isSliding && !chart.isInSight) {
    chart.isBehind = true;
    return;
  }
  waiting.add(chart);
  if (!isDrawing) drain();
}

/** While a slider moves, the plots are drawn coarsely. @param {boolean} moves */
export function setSliding(moves) {
  isSliding = moves;
  if (!moves) [...charts.values()].filter((chart) => chart.isBehind).forEach(schedule);
}

/** @param {HTMLElement} element */
export async function untilDrawn(element) {
  while (element.isConnected && element.hasAttribute("aria-busy")) await afterFrame();
}

/**
 * Waits until no job is running and no chart is waiting, or for three minutes' worth of frames. The
 * clock would also count the time for which a phone had put the page to sleep.
 */
export async function untilCalm() {
  // One job's result may start another a moment later.
  for (let calm = 0, left = 180_000 / FRAME; calm < 10 && left > 0; calm++, left--) {
    await afterFrame();
    if (document.querySelector("[aria-busy]")) calm = 0;
  }
}

const resizes = new ResizeObserver((entries) => {
  entries.forEach(({ target }) => schedule(charts.get(target)));
});

const sightings = new IntersectionObserver((entries) => {
  for (const { target, isIntersecting } of entries) {
    const chart = charts.get(target);
    if (chart) chart.isInSight = isIntersecting;
    if (isIntersecting && chart?.isBehind) schedule(chart);
  }
});

/** @param {HTMLElement} element */
export function chartOf(element) {
  let chart = charts.get(element);
  if (!chart) {
    chart = new Chart(element);
    charts.set(element, chart);
    addPinch(chart, () => schedule(charts.get(element)));
    resizes.observe(element);
    sightings.observe(element);
  }
  return chart;
}

/** @param {HTMLElement} element */
export function dispose(element) {
  const chart = charts.get(element);
  if (!chart) return;
  resizes.unobserve(element);
  sightings.unobserve(element);
  charts.delete(element);
  waiting.delete(chart);
  chart.dispose();
}
