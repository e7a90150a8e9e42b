// The list of panels, where each is moved, removed and labelled.
import { edit, move, panels, remove, restore, store } from "./collection.js";
import { button, element, field, setText } from "./dom.js";
import { labelsOf, legendEntries } from "./labels.js";
import { fromMarkup, toNotation, toPlain } from "./markup.js";

const HINT = "Type *italic*, _{subscript} or ^{superscript}. An empty label is left out.";

/** @param {string} id @param {import("./labels.js").Label} label */
function labelField(id, { key, name, markup }) {
  const original = toNotation(fromMarkup(markup));
  const input = element("input", { type: "text", maxlength: "200", placeholder: original });
  input.oninput = () => {
    const typed = input.value;
    edit(id, ({ labels }) => {
      if (typed === original) delete labels[key];
      else labels[key] = typed;
    });
  };
  return {
    view: field(name, input),
    /** @param {PanelSettings} panel */
    update({ labels }) {
      if (input.value !== (labels[key] ?? original)) input.value = labels[key] ?? original;
    },
  };
}

/** @param {JournalPanel} panel @param {() => void} onRemove */
function panelRow({ id, plot }, onRemove) {
  const title = element("h3");
  /** @param {number} step 1 or −1. */
  const shift = (step) => {
    move(id, step);
    const [pressed, opposite] = step < 0 ? [earlier, later] : [later, earlier];
    (pressed.disabled ? opposite : pressed).focus();
  };
  const earlier = button("↑", () => shift(-1));
  const later = button("↓", () => shift(1));
  const removal = button("Remove", () => {
    remove(id);
    onRemove();
  });
  const legend = element("input", { type: "checkbox" });
  legend.onchange = () => {
    const isOn = legend.checked;
    edit(id, (panel) => (panel.hasLegend = isOn));
  };
  const hasEntries = legendEntries(plot.figure).length > 0;
  const fields = labelsOf(plot.figure).map((label) => labelField(id, label));
  const summary = element("summary", {}, "Labels");
  return {
    view: element(
      "li",
      {},
      element("div", { class: "controls" }, title, earlier, later, removal),
      hasEntries ? element("label", { class: "check" }, legend, "Legend") : "",
      element(
        "details",
        {},
        summary,
        element("p", { class: "aside" }, HINT),
        ...fields.map(({ view }) => view),
      ),
    ),
    /** @param {JournalPanel} panel @param {number} place @param {number} count */
    update(panel, place, count) {
      const name = `panel ${panel.letter}`;
      setText(title, `(${panel.letter}) ${toPlain(plot.caption.title) || "Plot"}`);
      earlier.setAttribute("aria-label", `Move ${name} earlier`);
      later.setAttribute("aria-label", `Move ${name} later`);
      removal.setAttribute("aria-label", `Remove ${name}`);
      legend.setAttribute("aria-label", `Legend of ${name}`);
      summary.setAttribute("aria-label", `Labels of ${name}`);
      earlier.disabled = place === 0;
      later.disabled = place === count - 1;
      legend.checked = panel.hasLegend;
      fields.forEach((label) => label.update(panel));
    },
  };
}

export function panelList() {
  /** They are kept, and with them the focus and the open folds. */
  const rows = /** @type {Map<string, ReturnType<typeof panelRow>>} */ (new Map());
  const list = element("ul", { "aria-label": "Panels" });
  const lastRemoved = () => store.collection.removed.at(-1)?.panel.id ?? "";
  const bringBack = () => {
    const id = lastRemoved();
    restore(id);
    rows.get(id)?.view.querySelector("summary")?.focus();
  };
  const undo = button("", bringBack, { class: "link" });
  return {
    view: element("div", {}, list, undo),
    update() {
      const views = panels().map((panel, place, { length }) => {
        const row = rows.get(panel.id) ?? panelRow(panel, () => undo.focus());
        rows.set(panel.id, row);
        row.update(panel, place, length);
        return row.view;
      });
      const isSame = views.every((view, place) => view === list.children[place]);
      if (!isSame || views.length !== list.childElementCount) list.replaceChildren(...views);
      const removed = store.plots.get(lastRemoved());
      undo.hidden = !removed;
      setText(undo, `Undo removing “${toPlain(removed?.caption.title || "Plot")}”`);
    },
  };
}
