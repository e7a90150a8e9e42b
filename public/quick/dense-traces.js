// Plotly makes an element for every marker and every piece of a broken line, and those are most of
// the time that a drawing takes. So it is asked for one element a trace, whose outline is then
// replaced with the whole. Ranges, styles, legends and hovering remain its own work.
import { drawnTraces } from "../plotly/adapter.js";
import { ends } from "../plots/coordinates.js";
import { drawArea, drawLine, drawMarkers, inPixels, isSpread, sizeOf } from "./paths.js";
import { thinned } from "./thinning.js";

/** A trace with more markers or pieces than this is drawn as one path. */
const FEW = 6;
/** So is an unbroken line or area with more points than this. */
const LONG = 500;

/** Changes `traces` so that Plotly draws one element for each. @param {Trace[]} traces */
export function condense(traces) {
  for (const trace of traces.filter((candidate) => candidate.x.length > FEW)) {
    const { x, y } = trace;
    const hasMarkers = trace.mode.includes("markers");
    if (hasMarkers) trace.marker = { ...trace.marker, maxdisplayed: 1 };
    if (!trace.mode.includes("lines")) continue;
    const gaps = y.filter((value, i) => value === null || x[i] === null).length;
    const isHovered = trace.hoverinfo !== "skip";
    const isBroken = !trace.fill && gaps > FEW;
    const isLong = !hasMarkers && x.length > LONG && (!trace.fill || (!gaps && !isHovered));
    if (!isBroken && !isLong) continue;
    Object.assign(trace, { connectgaps: true, whole: { x, y } });
    // Plotly keeps the points that it must mark or hover. Of the rest it needs only the extent.
    if (hasMarkers || (isHovered && !isLong)) continue;
    if (isHovered) traces.push(hoverTarget(trace));
    Object.assign(trace, { x: ends(x), y: ends(y), hoverinfo: "skip", hovertemplate: "" });
  }
}

/** A copy of a line that can be hovered and draws nothing. @param {Trace} line */
function hoverTarget(line) {
  const hoverlabel = { bgcolor: line.line?.color };
  return { ...line, whole: undefined, mode: "none", showlegend: false, hoverlabel, isTarget: true };
}

/**
 * The traces as they were before they were condensed.
 * @param {Trace[]} traces
 * @returns {Trace[]}
 */
export function inFull(traces) {
  return traces
    .filter((trace) => !trace.isTarget)
    .map(({ whole, ...trace }) => ({
      ...trace,
      ...whole,
      connectgaps: false,
      marker: { ...trace.marker, maxdisplayed: 0 },
    }));
}

/**
 * Completes condensed traces, after Plotly has drawn.
 * @param {Plot} plot
 * @param {boolean} isCoarse Whether dense lines are thinned.
 */
export function complete(plot, isCoarse) {
  for (const { index, rulers, areas, lines, markers } of drawnTraces(plot)) {
    const trace = plot.data[index];
    const line = trace.whole && (trace.fill ? areas : lines)[0];
    const marker = trace.marker?.maxdisplayed && markers[0];
    if (!line && !marker) continue;
    const [pixels, size] = [inPixels(trace.whole ?? trace, rulers), sizeOf(rulers)];
    const draw = trace.fill ? drawArea : drawLine;
    if (line) draw(line, isCoarse ? thinned(pixels, size) : pixels, size);
    if (marker && !isSpread(marker)) drawMarkers(marker, pixels, size);
  }
}
