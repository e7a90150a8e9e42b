// The dialog in which the figure is put together and saved.
import { download } from "../plots/download.js";
import { charts, untilCalm } from "../plots/queue.js";
import { captionEditor } from "./caption.js";
import { add, panels, store } from "./collection.js";
import { button, element, field, setText } from "./dom.js";
import { pngFile, svgFile } from "./files.js";
import { freeze } from "./freeze.js";
import { showOpener } from "./opener.js";
import { panelList } from "./panel-list.js";
import { drawing, preview } from "./preview.js";

const WIDTHS = [
  { millimetres: 85, name: "85 mm, one column", mostInRow: 2 },
  { millimetres: 170, name: "170 mm, two columns", mostInRow: 4 },
];
const SAVE_FIRST = "Save the figure and its caption before you close this tab.";
const FAILURES = {
  refused: `This browser would not store the figure. ${SAVE_FIRST}`,
  "unknown format":
    "The stored figure is damaged, or from a newer version of Beetle Lab, and is left as it is. " +
    `What you do here is not stored. ${SAVE_FIRST}`,
};

const status = element("p", { class: "aside", role: "status" });
const failure = element("p", { class: "notice error", role: "alert" });
const tell = (/** @type {string} */ message) => setText(status, message);

function sizeControls() {
  const widths = WIDTHS.map(({ name, millimetres }) => new Option(name, `${millimetres}`));
  const width = element("select", {}, ...widths);
  const perRow = element("select");
  width.onchange = () => {
    const chosen = Number(width.value);
    store.change((collection) => (collection.width = chosen));
  };
  perRow.onchange = () => {
    const [at, chosen] = [store.collection.width, Number(perRow.value)];
    store.change(({ columns }) => (columns[at] = chosen));
  };
  const fields = [field("Width", width), field("Panels in a row", perRow)];
  return {
    view: element("div", { class: "controls" }, ...fields),
    update() {
      const { collection } = store;
      width.value = `${collection.width}`;
      const length = WIDTHS[width.selectedIndex].mostInRow;
      if (perRow.length !== length)
        perRow.replaceChildren(...Array.from({ length }, (_, i) => new Option(`${i + 1}`)));
      perRow.value = `${collection.columns[collection.width]}`;
    },
  };
}

/** @param {"svg" | "png"} format */
async function save(format) {
  tell("Saving…");
  try {
    const drawn = await drawing();
    download(format === "svg" ? svgFile(drawn) : await pngFile(drawn), `figure.${format}`);
    tell(`Saved as ${format.toUpperCase()}.`);
  } catch (error) {
    tell(`The figure could not be saved: ${/** @type {Error} */ (error).message}.`);
  }
}

const picture = preview();
const settings = [sizeControls(), panelList(), captionEditor(tell)];
const saving = [
  button("Save SVG", () => save("svg"), { class: "primary" }),
  button("Save PNG, 600 dpi", () => save("png")),
];
const dialog = element(
  "dialog",
  { class: "journal", "aria-labelledby": "journal-title" },
  element(
    "div",
    { class: "controls" },
    element("h2", { id: "journal-title" }, "Figure for a journal"),
    button("Close", () => dialog.close()),
  ),
  failure,
  picture.view,
  element("div", { class: "settings" }, ...settings.map(({ view }) => view)),
  element("div", { class: "controls" }, status, ...saving),
);
// The page behind takes Escape to leave the projector, and pasted text for data.
for (const type of ["keydown", "paste"])
  dialog.addEventListener(type, (event) => event.stopPropagation());
// "Saved" would no longer be true after a change.
for (const type of ["click", "input"]) dialog.addEventListener(type, () => tell(""), true);

function update() {
  if (!dialog.open) return;
  setText(failure, store.failure ? FAILURES[store.failure] : "");
  for (const control of saving) control.disabled = !store.collection.panels.length;
  for (const part of [...settings, picture]) part.update();
}
store.listeners.push(update);

export async function open() {
  await store.sync();
  if (!dialog.isConnected) document.body.append(dialog);
  if (!dialog.open) dialog.showModal();
  tell("");
  update();
}

/** Adds a plot as the last panel. @param {import("../plots/chart.js").Chart} chart */
export async function collect(chart) {
  // A raster arrives in pieces, and half of one would be frozen for good.
  if (chart.raster && document.querySelector("[aria-busy]")) {
    await open();
    tell("Waiting for the plot to be finished…");
    await untilCalm();
    tell("");
  }
  if (!charts.get(chart.element)?.plot) throw new Error("There is no plot yet.");
  add(freeze(chart));
  await open();
  tell(`Added as panel ${panels().at(-1)?.letter}. Close this to add a plot from any view.`);
  showOpener();
}
