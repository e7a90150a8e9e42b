// Whether a slider is being moved.

/** Milliseconds after its last move at which a slider is at rest. */
const REST = 200;
/** @type {number | undefined} */
let timer;

export const isSliding = () => timer !== undefined;

/** Watches every slider, and calls `act` when the one that moved comes to rest. @param {() => void} act */
export function watchSliders(act) {
  window.addEventListener("input", ({ target }) => {
    if (!(target instanceof HTMLInputElement) || target.type !== "range") return;
    clearTimeout(timer);
    timer = window.setTimeout(() => {
      timer = undefined;
      act();
    }, REST);
  });
}
