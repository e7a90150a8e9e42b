// Plotly reads a number on a date axis in the reader's time zone, and text as it stands.

const [EARLIEST, LATEST] = ["0000-01-01", "9999-12-31"].map(Date.parse);

/** @param {number | null} time Milliseconds since 1970. */
function asText(time) {
  return time === null ? null : new Date(Math.min(Math.max(time, EARLIEST), LATEST)).toISOString();
}

/** If x is a date, writes every x as text. @param {Layout[]} traces @param {Layout} layout */
export function writeDates(traces, { xaxis, shapes }) {
  if (xaxis?.type !== "date") return;
  for (const trace of traces) trace.x = trace.x.map(asText);
  if (xaxis.range) xaxis.range = xaxis.range.map(asText);
  // In a path, T and Z are commands.
  const inPath = (/** @type {string} */ time) =>
    asText(Number(time))?.slice(0, -1).replace("T", "_");
  for (const shape of shapes) {
    if (shape.path) shape.path = shape.path.replace(/(?<=[MH])[-\d.]+/g, inPath);
    else [shape.x0, shape.x1] = [shape.x0, shape.x1].map(asText);
  }
}
