// The labels of a panel that can be edited. Each has a key, under which its edit is stored.
import { axesOf } from "../plots/layout.js";
import { fromMarkup, fromNotation } from "./markup.js";

/** @typedef {{ key: string, name: string, markup: string }} Label */

/** The traces that a legend lists, in its order. @param {Figure} figure */
export function legendEntries({ data, layout }) {
  const listed = data
    .map((trace, index) => ({ trace, key: `trace${index}` }))
    .filter(({ trace }) => trace.name && trace.showlegend !== false && trace.x.length);
  return layout.legend?.traceorder === "reversed" ? listed.reverse() : listed;
}

/** @param {Layout} layout @returns {Label[]} */
function axisLabels(layout) {
  const axes = layout.scene ? Object.entries(layout.scene) : axesOf(layout);
  const isStacked = "yaxis2" in layout;
  return axes
    .filter(([, axis]) => axis.visible !== false)
    .sort(([one], [other]) => one.localeCompare(other, "en", { numeric: true }))
    .map(([key, axis]) => ({
      key,
      name: `${key[0]} axis${isStacked && key[0] === "y" ? ` ${key.slice(5) || 1}` : ""}`,
      markup: axis.title?.text ?? "",
    }));
}

/** @param {Figure} figure @returns {Label[]} */
export function labelsOf(figure) {
  const { data, layout } = figure;
  const scale = data.find((trace) => trace.marker?.colorbar)?.marker?.colorbar?.title.text;
  const heading = layout.legend?.title?.text.trim();
  return [
    ...axisLabels(layout),
    ...(scale ? [{ key: "scale", name: "Colour scale", markup: scale }] : []),
    ...(heading ? [{ key: "legend", name: "Legend heading", markup: heading }] : []),
    ...legendEntries(figure).map(({ trace, key }, index) => ({
      key,
      name: `Legend entry ${index + 1}`,
      markup: trace.name ?? "",
    })),
    ...(layout.meta?.panels ?? []).map((markup, index) => ({
      key: `heading${index}`,
      name: `Heading ${index + 1}`,
      markup,
    })),
  ];
}

/** Gives the label of a key as it is to be drawn. @param {JournalPanel} panel */
export function wordingOf({ plot, labels }) {
  const wording = new Map(
    labelsOf(plot.figure).map(({ key, markup }) => [
      key,
      key in labels ? fromNotation(labels[key].trim()) : fromMarkup(markup),
    ]),
  );
  return (/** @type {string} */ key) => wording.get(key) ?? [];
}
