// Says what is under the pointer on a raster, where Plotly has no points to hover.
import { pointed } from "../plots/pointer.js";

/** Pixels between the pointer and its label. */
const GAP = 12;

/**
 * With as many digits as tell one pixel from the next.
 * @param {number} value
 * @param {number[]} range
 * @param {number} pixels
 */
function written(value, [low, high], pixels) {
  const step = 10 ** Math.floor(Math.log10((high - low) / pixels));
  return String(Number((step * Math.round(value / step)).toPrecision(15))).replaceAll("-", "−");
}

/**
 * After the pointer if the label fits there, or else before it.
 * @param {number} pointer
 * @param {number} size
 * @param {number} room
 */
function beside(pointer, size, room) {
  return `${pointer + GAP + size < room ? pointer + GAP : Math.max(pointer - GAP - size, 0)}px`;
}

/** @param {Plot} plot @param {() => import("./canvas.js").Raster | undefined} raster */
export function addReadout(plot, raster) {
  const label = Object.assign(document.createElement("div"), { className: "readout" });
  const hide = () => label.remove();
  /** Plotly's own label for a marker or a branch comes first. */
  let isTaken = false;
  plot.on("plotly_hover", () => {
    isTaken = true;
    hide();
  });
  plot.on("plotly_unhover", () => (isTaken = false));
  plot.on("plotly_beforeplot", () => {
    isTaken = false;
    hide();
  });
  plot.addEventListener("pointerleave", hide);
  plot.addEventListener("pointermove", (event) => {
    const spot = raster() && !isTaken && !event.buttons ? pointed(plot, event) : undefined;
    if (!spot?.isOnTopPanel) return hide();
    const { x, y, panel } = spot;
    const [across, up] = [written(x, panel.x, panel.width), written(y, panel.y, panel.height)];
    const place = plot.layout.yaxis.visible === false ? across : `(${across}, ${up})`;
    label.textContent = [raster()?.labelAt(x, y), place].filter(Boolean).join("\n");
    plot.append(label);
    const box = plot.getBoundingClientRect();
    label.style.left = beside(event.clientX - box.left, label.offsetWidth, box.width);
    label.style.top = beside(event.clientY - box.top, label.offsetHeight, box.height);
  });
}
