// Spreads one of Plotly's redraws over several tasks, so that the page answers in between.
//
// Plotly keeps a list of promises for text that is being typeset. It waits for them after working a
// figure out, and before it finishes an axis whose label has added one. A pause can go in for both.

/** Milliseconds of drawing after which the next part waits for another task. */
const SLICE = 8;

/** Ends the current task. @returns {Promise<void>} */
export const pause = (milliseconds = 0) =>
  new Promise((resume) => setTimeout(resume, milliseconds));

/** A plot's picture, in a tree of its own so that their ids do not clash. @param {Plot} plot */
function likeness(plot) {
  const host = Object.assign(document.createElement("div"), { className: "likeness" });
  const root = host.attachShadow({ mode: "closed" });
  for (const layer of plot.querySelectorAll(".main-svg")) {
    const copy = root.appendChild(/** @type {SVGElement} */ (layer.cloneNode(true)));
    copy.style.position = "absolute";
  }
  return host;
}

/**
 * Runs `redraw` and then `finish`. While the plot is half drawn, its old picture stands in for it.
 * @param {Plot} plot
 * @param {Layout[]} traces What it will draw.
 * @param {() => Promise<unknown>} redraw
 * @param {() => void} finish
 */
export async function inSlices(plot, traces, redraw, finish) {
  // A colour bar whose labels pause goes on to wait for itself, for ever.
  const labelsMayPause = !traces.some((trace) => trace.marker?.colorbar);
  const standIn = likeness(plot);
  await pause();
  let begun = performance.now();
  const isDue = () => performance.now() - begun > SLICE;
  /** @type {Promise<unknown> | undefined} */
  let resting;
  const rest = () =>
    (resting ??= pause().then(() => ([begun, resting] = [performance.now(), undefined])));
  const restUnseen = () => {
    if (!standIn.parentNode) plot.before(standIn);
    return rest();
  };
  /** @param {Promise<unknown>[]} promises */
  const watched = (promises) =>
    new Proxy(promises, {
      get(list, key) {
        // A label looks one place past the end, to see whether it has added a promise.
        if (labelsMayPause && key === String(list.length) && isDue()) list.push(restUnseen());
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
  // Plotly starts again if the margins have changed, and by then the plot is half drawn.
  let starts = 0;
  const wait = () => void promises.push(starts++ ? restUnseen() : rest());
  plot.on("plotly_beforeplot", wait);
  try {
    await redraw();
    if (isDue()) await restUnseen();
    finish();
  } finally {
    plot.removeListener("plotly_beforeplot", wait);
    Object.defineProperty(plot, "_promises", { value: [], writable: true });
    standIn.remove();
  }
}
