// Spreads one of Plotly's redraws over several tasks, so that the page answers in between.
//
// Plotly keeps a list of promises for text that is being typeset. It waits for them between the
// stages of a drawing, and before it finishes an axis whose label has added one. A pause can go in
// for both.
import { completeTrace } from "./dense.js";
import { drawnTraces } from "./drawn.js";

/** Milliseconds of drawing after which the next part waits for another task. */
const SLICE = 5;
let revisions = 0;

/** Ends the current task. @returns {Promise<void>} */
export const pause = (milliseconds = 0) =>
  new Promise((resume) => setTimeout(resume, milliseconds));

/** Waits until the page has been laid out and painted. @returns {Promise<void>} */
export const afterFrame = () =>
  new Promise((resume) => requestAnimationFrame(() => setTimeout(resume)));

/** A plot's picture, in a tree of its own so that their ids do not clash. @param {Plot} plot */
function likeness(plot) {
  const host = Object.assign(document.createElement("div"), { className: "likeness" });
  const root = host.attachShadow({ mode: "closed" });
  for (const layer of plot.querySelectorAll(".main-svg")) {
    const copy = root.appendChild(/** @type {SVGElement} */ (layer.cloneNode(true)));
    copy.style.position = "absolute";
    // Half of its elements show nothing, but would have to be styled.
    copy.querySelectorAll(".draglayer, g:empty").forEach((unseen) => unseen.remove());
  }
  return host;
}

/**
 * Gives a plot its figure, and calls the drawing off once Plotly has filled in the defaults.
 * @param {Plotly} library
 * @param {Plot} plot
 * @param {Drawing} figure
 */
async function prepare(library, plot, { data, layout }) {
  const callOff = () => false;
  plot.on("plotly_beforeplot", callOff);
  try {
    // To Plotly a new revision needs the whole drawing, and not just the parts that differ.
    await library.react(plot, data, { ...layout, datarevision: ++revisions });
  } catch (reason) {
    if (reason) throw reason;
  } finally {
    plot.removeListener("plotly_beforeplot", callOff);
  }
}

/**
 * Whether a legend or a colour bar has yet to claim its margin. Neither may pause: Plotly would
 * size the margins without the legend, and the bar would wait for itself for ever.
 * @param {Plot} plot
 */
function isDrawingKeys(plot) {
  const claims = Object.keys(plot._fullLayout?._pushmarginIds ?? {});
  return claims.length < plot.querySelectorAll(".infolayer > :is(.legend, .colorbar)").length;
}

/**
 * Makes Plotly wait wherever it can for the pause that `due` gives, until the result is called.
 * @param {Plot} plot
 * @param {() => Promise<unknown> | undefined} due
 */
function interrupt(plot, due) {
  /** @param {Promise<unknown>[]} promises */
  const watched = (promises) =>
    new Proxy(promises, {
      get(list, key) {
        // A label looks one place past the end, to see whether it has added a promise.
        const isLabel = key === String(list.length);
        const rest = (isLabel || key === "length") && !isDrawingKeys(plot) && due();
        if (rest && (isLabel || !list.includes(rest))) list.push(rest);
        return Reflect.get(list, key);
      },
    });
  let promises = watched([]);
  Object.defineProperty(plot, "_promises", {
    configurable: true,
    get: () => promises,
    set(list) {
      promises = watched(list);
    },
  });
  return () => Object.defineProperty(plot, "_promises", { value: [], writable: true });
}

/**
 * Redraws a plot. While the plot is half drawn, its old picture stands in for it.
 * @param {Plotly} library
 * @param {Plot} plot
 * @param {Drawing} figure
 * @param {boolean} isCoarse Whether dense lines are thinned.
 */
export async function inSlices(library, plot, figure, isCoarse) {
  await pause();
  const standIn = likeness(plot);
  await pause();
  await prepare(library, plot, figure);
  await pause();
  let begun = performance.now();
  /** @type {Promise<unknown> | undefined} */
  let resting;
  const due = () => {
    if (resting || performance.now() - begun < SLICE) return resting;
    // The likeness is laid out in a frame, and not when Plotly next measures a label.
    const wait = standIn.parentNode ? pause() : afterFrame();
    if (!standIn.parentNode) plot.before(standIn);
    return (resting = wait.then(() => ([begun, resting] = [performance.now(), undefined])));
  };
  const leave = interrupt(plot, due);
  try {
    await library.redraw(plot);
    for (const trace of drawnTraces(plot)) {
      await due();
      completeTrace(plot, trace, isCoarse);
    }
  } finally {
    leave();
    standIn.remove();
  }
}
