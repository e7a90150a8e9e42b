// The collected panels, and what can be done to them.
import { Store } from "./store.js";

/** How many removals can be undone. */
const MOST_REMOVED = 20;
const ALPHABET = "abcdefghijklmnopqrstuvwxyz";

export const store = new Store();

/** After z come aa, bb and so on. @param {number} place */
const letterAt = (place) =>
  ALPHABET[place % ALPHABET.length].repeat(1 + Math.floor(place / ALPHABET.length));

/** @returns {JournalPanel[]} */
export const panels = () =>
  store.collection.panels.map((panel, place) => ({
    ...structuredClone(panel),
    plot: /** @type {FrozenPlot} */ (store.plots.get(panel.id)),
    letter: letterAt(place),
  }));

/** @param {FrozenPlot} plot */
export function add(plot) {
  const id = crypto.getRandomValues(new Uint32Array(2)).join("-");
  const hasLegend = Boolean(plot.figure.layout.showlegend);
  store.plots.set(id, plot);
  return store.change(({ panels }) => panels.push({ id, hasLegend, labels: {} }));
}

/**
 * Does nothing if another tab has removed the panel.
 * @param {string} id
 * @param {(panel: PanelSettings, place: number, collection: Collection) => void} change
 */
export function edit(id, change) {
  store.change((collection) => {
    const place = collection.panels.findIndex((panel) => panel.id === id);
    if (place >= 0) change(collection.panels[place], place, collection);
  });
}

/** @param {string} id @param {number} step */
export function move(id, step) {
  edit(id, (panel, place, { panels }) => {
    panels.splice(place, 1);
    panels.splice(Math.max(place + step, 0), 0, panel);
  });
}

/** @param {string} id */
export function remove(id) {
  edit(id, (panel, place, collection) => {
    collection.panels.splice(place, 1);
    collection.removed = [...collection.removed, { panel, place }].slice(-MOST_REMOVED);
  });
}

/** @param {string} id */
export function restore(id) {
  store.change(({ panels, removed }) => {
    const index = removed.findIndex(({ panel }) => panel.id === id);
    if (index < 0) return;
    const [{ panel, place }] = removed.splice(index, 1);
    panels.splice(place, 0, panel);
  });
}

window.addEventListener("beforeunload", (event) => {
  if (store.pending.length) event.preventDefault();
});
