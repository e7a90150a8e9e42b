// The caption: a draft from the panels' titles and values, until the user edits it.
import { download } from "../plots/download.js";
import { panels, store } from "./collection.js";
import { button, element, field } from "./dom.js";
import { toPlain } from "./markup.js";

function draft() {
  const sentences = panels().map(({ letter, plot: { caption } }) => {
    const parts = [caption.title, caption.values.join(", ")].filter(Boolean).map(toPlain);
    return `(${letter}) ${parts.join(": ").replace(/\.?$/, ".")}`;
  });
  return sentences.join("\n");
}

/** @param {string} text @param {string} from The draft that it agrees with. */
const keep = (text, from) =>
  store.change((collection) => (collection.caption = { text, draft: from }));

/** @param {(message: string) => void} tell */
export function captionEditor(tell) {
  const text = element("textarea", { rows: "5" });
  text.oninput = () => keep(text.value, store.collection.caption?.draft ?? draft());
  text.onchange = () => {
    if (!text.value.trim()) store.change((collection) => (collection.caption = null));
  };
  /** @param {string} words */
  const agree = (words) => {
    keep(words, draft());
    text.focus();
  };
  const outdated = element(
    "div",
    { class: "notice" },
    element("span", {}, "The panels have changed since you edited the caption. Check its letters."),
    button("Add a new draft below", () => agree(`${text.value}\n\n${draft()}`)),
    button("It is right", () => agree(text.value)),
  );
  async function copy() {
    try {
      await navigator.clipboard.writeText(text.value);
      tell("The caption is copied.");
    } catch {
      text.focus();
      text.select();
      tell("This browser would not copy the caption. It is selected, for you to copy.");
    }
  }
  const save = () =>
    download(new Blob([text.value, "\n"], { type: "text/plain" }), "figure-caption.txt");
  const actions = [button("Copy caption", copy), button("Save caption", save)];
  return {
    view: element(
      "section",
      {},
      field("Caption", text),
      outdated,
      element("div", { class: "controls" }, ...actions),
    ),
    update() {
      const { caption } = store.collection;
      const drafted = draft();
      if (text.value !== (caption?.text ?? drafted)) text.value = caption?.text ?? drafted;
      outdated.hidden = !caption || caption.draft === drafted;
    },
  };
}
