// New pictures a second while a slider is dragged, in each view with its default settings.
import { judged, LEEWAY, line, median, open, table } from "./harness.js";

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

export async function drags() {
  table("While a slider moves", "View", "Pictures a second", "Target");
  const app = await open("#/");
  for (const [name, link, plot = ""] of DRAGS) {
    await app.evaluate(`location.hash = "#/${link}"; A.idle()`);
    const rates = [];
    for (let turn = 0; turn < 5; turn++)
      rates.push(Number(await app.evaluate(`A.drag("${plot}")`)));
    const rate = median(rates);
    line(name, rate.toFixed(0), judged(`about ${AIM}`, rate >= (1 - LEEWAY) * AIM));
  }
  await app.context().close();
}
