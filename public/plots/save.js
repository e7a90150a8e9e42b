// Saves a plot as SVG, as PNG, or as the numbers in it.
import { inFull } from "../quick/dense-traces.js";
import { download } from "./download.js";
import { axisName } from "./layout.js";
import { picture } from "./picture.js";

/** @typedef {import("../raster/canvas.js").Raster} Raster */

/** Text that a spreadsheet will not run. @param {unknown} value */
function cell(value) {
  if (typeof value !== "string") return value ?? "";
  const markup = value.replace(/<sub>/g, "_").replace(/<[^>]*>/g, "");
  const text = markup
    .replaceAll("&lt;", "<")
    .replaceAll("&gt;", ">")
    .replaceAll("&#37;", "%")
    .replaceAll("&amp;", "&");
  // As in src/data/export.rs: at its start, and between two other separators.
  const guarded = text.replace(/^\s*[=+\-@]|(?<=[;\t]) *[=+\-@](?=.*[;\t])/g, "'$&");
  return `"${guarded.replaceAll('"', '""')}"`;
}

/** @param {Figure} plot @param {Raster | undefined} raster */
function numbers({ data, layout }, raster) {
  const title = (/** @type {Axis | undefined} */ axis) => axis?.title?.text ?? "";
  const [{ xaxis, yaxis }, zaxis] = [layout.scene ?? layout, layout.scene?.zaxis];
  const [across, up] = layout.meta?.titles ?? [title(xaxis)];
  const time = (/** @type {number | null} */ x) =>
    x !== null && xaxis?.type === "date"
      ? new Date(x).toISOString().slice(0, 16).replace("T00:00", "")
      : x;
  const rows = [
    ["series", "quantity", across, "value", ...(zaxis ? [title(zaxis)] : [])].map(cell).join(),
  ];
  for (const trace of inFull(data).filter((drawn) => drawn.opacity !== 0)) {
    const quantity = up ?? title(layout[axisName(trace.yaxis ?? "y")] ?? yaxis);
    const panel = layout.meta?.panels[Number(trace.yaxis?.slice(1) || 1) - 1].replace("<br>", ", ");
    // A band is drawn out along its lower edge, and back along its upper one.
    const isBand = trace.fill && trace.x.every((x, i) => x === trace.x.at(-1 - i));
    for (const [i, x] of trace.x.entries()) {
      const edge = isBand && (2 * i < trace.x.length ? "low" : "high");
      const point = [
        [panel, trace.name, edge].filter(Boolean).join(": "),
        quantity,
        time(x),
        trace.y[i],
        ...(trace.z ? [trace.z[i]] : []),
      ];
      if (x !== null && trace.y[i] !== null) rows.push(point.map(cell).join());
    }
  }
  raster?.eachCell((label, x, y) => rows.push([cell(label), cell(title(yaxis)), x, y].join()));
  return new Blob(["\ufeff", rows.join("\n"), "\n"], { type: "text/csv" });
}

/** @param {string} url @param {"svg" | "png"} format */
function decoded(url, format) {
  const body = url.slice(url.indexOf(",") + 1);
  return new Blob([
    format === "png"
      ? Uint8Array.from(atob(body), (c) => c.charCodeAt(0))
      : decodeURIComponent(body),
  ]);
}

/** @param {import("./chart.js").Chart} chart @param {"svg" | "png" | "csv"} format */
export async function save(chart, format) {
  const name = chart.element.dataset.chart ?? "plot";
  // A table of a 3-D figure has all three coordinates.
  const figure = /** @type {Figure} */ (chart.solid ?? chart.plot);
  const blob =
    format === "csv"
      ? numbers(figure, chart.raster)
      : decoded(await picture(chart, format, format === "png" ? 3 : 1), format);
  download(blob, `${name}.${format}`);
}
