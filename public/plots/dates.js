// Plotly reads a number on a date axis in the reader's time zone, and text as it stands.

const [EARLIEST, LATEST] = ["0000-01-01", "9999-12-31"].map(Date.parse);

/** @param {number | null | undefined} time Milliseconds since 1970. */
function asText(time) {
  if (time === null || time === undefined) return null;
  return new Date(Math.min(Math.max(time, EARLIEST), LATEST)).toISOString();
}

/** From our text or Plotly's, to milliseconds since 1970. @param {number | string} x */
export function readDate(x) {
  if (typeof x === "number") return x;
  const [day, time = "00:00"] = x.replace("Z", "").split(/[ T]/);
  return Date.parse(`${day}T${time}Z`);
}

/** If x is a date, writes every x as text. @param {Figure} figure */
export function writeDates({ data, layout: { xaxis, shapes } }) {
  if (xaxis?.type !== "date") return;
  for (const trace of data) Object.assign(trace, { x: trace.x.map(asText) });
  if (xaxis.range) Object.assign(xaxis, { range: xaxis.range.map(asText) });
  // In a path, T and Z are commands.
  const inPath = (/** @type {string} */ time) =>
    String(asText(Number(time)))
      .slice(0, -1)
      .replace("T", "_");
  for (const shape of shapes) {
    if (shape.path) shape.path = shape.path.replace(/(?<=[MH])[-\d.]+/g, inPath);
    else Object.assign(shape, { x0: asText(shape.x0), x1: asText(shape.x1) });
  }
}
