// The small button that reopens the figure, once it has panels.
import { store } from "./collection.js";
import { button, element, setText } from "./dom.js";

/** Milliseconds between two looks at whether the page has started. */
const PAUSE = 200;

const opener = button("", async () => (await import("./dialog.js")).open());
const corner = element("aside", { class: "journal-opener", "aria-label": "Figure" }, opener);

function update() {
  const count = store.collection.panels.length;
  const unstored = store.failure ? ", not stored" : "";
  corner.hidden = !count;
  setText(opener, `Figure: ${count} ${count === 1 ? "panel" : "panels"}${unstored}`);
}

export async function showOpener() {
  // It follows the page, so that it is last in the order of the Tab key.
  while (document.querySelector(".loading")) await new Promise((go) => setTimeout(go, PAUSE));
  if (corner.isConnected) return;
  update();
  document.body.append(corner);
  store.listeners.push(update);
  // Another tab may have changed the collection.
  window.addEventListener("focus", () => store.sync());
  await store.sync();
}
