// While a slider is dragged, figures arrive faster than Plotly can draw them in full.

/** Each marker is an element of its own, and they are most of the time that a drawing takes. */
const MOST_MARKERS = 120;

/** Drops markers from `traces`, and says whether it dropped any. @param {Layout[]} traces */
export function thin(traces) {
  const marked = traces.filter(
    (trace) => trace.type === "scatter" && trace.mode?.includes("markers"),
  );
  const stride = Math.ceil(marked.reduce((sum, trace) => sum + trace.x.length, 0) / MOST_MARKERS);
  if (stride < 2) return false;
  for (const trace of marked.filter((trace) => trace.x.length > 16)) {
    if (trace.mode.includes("lines")) {
      trace.mode = "lines";
      continue;
    }
    // Runs of neighbours, since an even stride would show only one phase of a cycle.
    const kept = (/** @type {unknown} */ _, /** @type {number} */ i) => (i >> 4) % stride === 0;
    [trace.x, trace.y] = [trace.x.filter(kept), trace.y.filter(kept)];
  }
  return true;
}
