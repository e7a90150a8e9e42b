// Gives the charts their turns: one a frame, always from its latest figure, so that input is
// answered in between.
import { Chart } from "./chart.js";

/** @type {Map<Element, Chart>} */
export const charts = new Map();
/** @type {Set<Chart>} */
const waiting = new Set();
let isDrawing = false;
let isSliding = false;

/** Waits until the page has been laid out and painted. @returns {Promise<void>} */
const afterFrame = () => new Promise((resume) => requestAnimationFrame(() => setTimeout(resume)));

async function drain() {
  isDrawing = true;
  for (const chart of waiting) {
    await afterFrame();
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
