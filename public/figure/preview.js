// The picture in the dialog, which is the very SVG that is saved.
import { panels, store } from "./collection.js";
import { element, setText } from "./dom.js";
import { compose } from "./drawing/compose.js";
import { svgFile } from "./files.js";

/** Milliseconds for which a change waits for the next, as in typing. */
const PAUSE = 150;
/** Millimetres: about the most that a page has for a figure. */
const PAGE_HEIGHT = 230;

function inputs() {
  const { panels, width, columns } = store.collection;
  return JSON.stringify([panels, width, columns[width]]);
}

/** @type {{ inputs: string, drawing: ReturnType<typeof compose> } | undefined} */
let latest;

/** The figure as it now stands. */
export function drawing() {
  const { width, columns } = store.collection;
  if (latest?.inputs !== inputs()) {
    latest = { inputs: inputs(), drawing: compose(panels(), width, columns[width]) };
    latest.drawing.catch(() => (latest = undefined));
  }
  return latest.drawing;
}

/** @param {Awaited<ReturnType<typeof compose>>} drawn */
function doubtsAbout({ crowded, height }) {
  const names = `${crowded.length > 1 ? "panels" : "panel"} ${crowded.join(", ")}`;
  const advice = "Shorten them, or put fewer panels in a row.";
  return [
    crowded.length ? `Not all the labels of ${names} fit. ${advice}` : "",
    height > PAGE_HEIGHT ? `At ${height} mm, the figure may be too tall for a page.` : "",
  ]
    .join(" ")
    .trim();
}

export function preview() {
  const image = element("img", { alt: "Preview of the figure", hidden: "" });
  const size = element("p", { class: "aside" });
  const doubts = element("p", { class: "notice", role: "status" });
  const scrollable = { class: "proof", role: "group", "aria-label": "Preview", tabindex: "0" };
  const view = element("div", scrollable, doubts, image, size);
  let shown = "";

  async function show() {
    if (!store.collection.panels.length) {
      image.hidden = true;
      setText(size, "There are no panels. Press “+ Figure” under any plot.");
      return setText(doubts, "");
    }
    const drawn = await drawing();
    URL.revokeObjectURL(image.src);
    image.src = URL.createObjectURL(svgFile(drawn));
    await image.decode();
    image.hidden = false;
    setText(size, `${drawn.width} × ${drawn.height} mm. No type is under 7 points.`);
    setText(doubts, doubtsAbout(drawn));
  }

  async function update() {
    if (view.hasAttribute("aria-busy") || shown === inputs()) return;
    view.setAttribute("aria-busy", "true");
    while (shown !== inputs()) {
      shown = inputs();
      await new Promise((resume) => setTimeout(resume, PAUSE));
      if (shown !== inputs()) {
        shown = "";
        continue;
      }
      await show().catch((/** @type {Error} */ error) => {
        image.hidden = true;
        setText(size, "");
        setText(doubts, `The figure could not be drawn: ${error.message}.`);
      });
    }
    view.removeAttribute("aria-busy");
  }

  return { view, update };
}
