// Plotly makes an element for every marker and every piece of a broken line, and those are most of
// the time that a drawing takes. So it is asked for one element a trace, whose outline is then
// replaced with the whole. Ranges, styles, legends and hovering remain its own work.
import {
  drawArea,
  drawLine,
  drawMarkers,
  drawnTraces,
  inPixels,
  isSpread,
  sizeOf,
} from "./drawn.js";
import { ends } from "./numbers.js";
import { thinned } from "./thin.js";

/** A trace with more markers or pieces than this is drawn as one path. */
const FEW = 6;
/** So is an unbroken line or area with more points than this. */
const LONG = 500;

/** Changes `traces` so that Plotly draws one element for each. @param {Layout[]} traces */
export function condense(traces) {
  for (const trace of traces.filter((own) => own.type === "scatter" && own.x.length > FEW)) {
    /** @type {Record<string, (number | null)[]>} */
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

/** A copy of a line that can be hovered and draws nothing. @param {Layout} line */
function hoverTarget(line) {
  const hoverlabel = { bgcolor: line.line?.color };
  return { ...line, whole: undefined, mode: "none", showlegend: false, hoverlabel, isTarget: true };
}

/**
 * The traces as they were before they were condensed.
 * @param {Layout[]} traces
 * @returns {Layout[]}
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

/** Completes condensed traces, after Plotly has drawn. @param {Plot} plot */
export const complete = (plot) => drawnTraces(plot).forEach((own) => completeTrace(plot, own));

/** @param {Plot} plot @param {ReturnType<typeof drawnTraces>[number]} drawn */
export function completeTrace(plot, { index, group, axes }, isCoarse = false) {
  const trace = plot.data[index];
  const line = trace.whole && group.querySelector(trace.fill ? ".js-fill" : ".js-line");
  const marker = trace.marker?.maxdisplayed && group.querySelector(".point");
  if (!line && !marker) return;
  const [pixels, size] = [inPixels(trace.whole ?? trace, axes), sizeOf(axes)];
  if (line)
    (trace.fill ? drawArea : drawLine)(line, isCoarse ? thinned(pixels, size) : pixels, size);
  if (marker && !isSpread(marker)) drawMarkers(marker, pixels, size);
}
