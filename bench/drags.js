// New pictures a second while a slider is dragged, in each view with its default settings.
import { LEEWAY, row } from "./harness.js";

const AIM = 20;

/** A name, a link, and the plot to watch if it is not the first. */
const DRAGS = [
  ["Simulate", "simulate"],
  ["Simulate's 3-D portrait", "simulate?portrait=3d", "portrait"],
  ["Simulate, 5,000 steps with bands", "simulate?noise=sqrt&replicates=50&steps=5000"],
  ["Stability", "stability"],
  ["Bifurcation", "bifurcation"],
  ["Parameter map", "map"],
  ["Basins", "basins"],
  ["Cycles", "cycles"],
  ["Lattice", "lattice"],
  ["Experiments", "experiments"],
];

/** @param {import("@playwright/test").Page} app */
export async function drags(app) {
  for (const [name, link, plot = ""] of DRAGS) {
    await app.evaluate(`location.hash = "#/${link}"; A.idle()`);
    const rates = [];
    for (let turn = 0; turn < 5; turn++)
      rates.push(Number(await app.evaluate(`A.drag("${plot}")`)));
    const median = rates.sort((a, b) => a - b)[2];
    const isMet = median >= (1 - LEEWAY) * AIM;
    row(`Pictures a second in a drag: ${name}`, median.toFixed(0), `about ${AIM}`, isMet);
  }
}
