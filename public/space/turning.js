// Turns a 3-D figure by drag or arrow keys, and zooms it by wheel or by + and −.
import { moved } from "./camera.js";

/** Radians for each pixel of a drag. */
const PER_PIXEL = 0.008;
/** Pixels of scrolling that double the distance, and in a line of scrolling. */
const [DOUBLING, LINE] = [800, 30];
/** The arrows move the near side of the cube, as a drag does. @type {Record<string, number[]>} */
const KEYS = {
  ArrowLeft: [0.1, 0, 0],
  ArrowRight: [-0.1, 0, 0],
  ArrowUp: [0, -0.1, 0],
  ArrowDown: [0, 0.1, 0],
  "+": [0, 0, -0.25],
  "=": [0, 0, -0.25],
  "-": [0, 0, 0.25],
};

/**
 * @param {HTMLElement} element
 * @param {() => number[] | undefined} eye Nothing while the figure is flat.
 * @param {(eye: number[]) => void} look An empty eye goes back to the first view.
 */
export function addTurning(element, eye, look) {
  /** @type {{ eye: number[], x: number, y: number, mayScroll: boolean } | undefined} */
  let held;
  // Plotly would put a cover over the page, which takes the rest of a drag.
  for (const type of ["mousedown", "touchstart"]) {
    const withhold = (/** @type {Event} */ event) => eye() && event.stopPropagation();
    element.addEventListener(type, withhold, { capture: true, passive: true });
  }
  element.addEventListener("pointerdown", (event) => {
    const from = eye();
    // A second finger makes it a pinch.
    if (!event.isPrimary) held = undefined;
    if (!from || event.button || !event.isPrimary) return;
    held = {
      eye: from,
      x: event.clientX,
      y: event.clientY,
      mayScroll: event.pointerType === "touch",
    };
    element.setPointerCapture(event.pointerId);
  });
  element.addEventListener("pointermove", ({ clientX, clientY, isPrimary }) => {
    if (!held || !isPrimary) return;
    const [across, down] = [clientX - held.x, clientY - held.y];
    // The first moves of a scroll come here too.
    held.mayScroll &&= Math.abs(across) <= Math.abs(down);
    if (!held.mayScroll) look(moved(held.eye, [-PER_PIXEL * across, PER_PIXEL * down, 0]));
  });
  element.addEventListener("lostpointercapture", () => (held = undefined));
  element.addEventListener("dblclick", () => eye() && look([]));
  element.addEventListener("keydown", (event) => {
    const [from, move] = [eye(), KEYS[event.key]];
    if (!from || event.altKey || event.ctrlKey || event.metaKey) return;
    if (!move && event.key !== "Home") return;
    event.preventDefault();
    look(move ? moved(from, move) : []);
  });
  element.addEventListener(
    "wheel",
    (event) => {
      const from = eye();
      // The page scrolls past a figure that has not been clicked. A pinch comes with Ctrl.
      if (!from || !(event.ctrlKey || document.activeElement === element)) return;
      event.preventDefault();
      look(moved(from, [0, 0, (event.deltaY * (event.deltaMode ? LINE : 1)) / DOUBLING]));
    },
    { passive: false },
  );
}
