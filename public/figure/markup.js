// A label in its four forms: Plotly's markup, runs of styled text, plain text, and the notation in
// which users type it: *italic*, _{subscript} and ^{superscript}.

/** @param {Node} node @param {Omit<Run, "text">} style @returns {Run[]} */
function runsIn(node, style) {
  if (!(node instanceof HTMLElement)) return [{ ...style, text: node.textContent ?? "" }];
  const tag = node.localName;
  if (tag === "br") return [{ text: "\n" }];
  const inner = { ...style, colour: node.style.color || style.colour };
  if (tag === "i") inner.isItalic = true;
  if (tag === "sub" || tag === "sup") inner.script = tag;
  return [...node.childNodes].flatMap((child) => runsIn(child, inner));
}

/** @param {string} markup */
export const fromMarkup = (markup) =>
  runsIn(new DOMParser().parseFromString(markup, "text/html").body, {});

/** As `plain` in src/app/charts/figure.rs. @param {string} text */
const escaped = (text) =>
  text
    // Plotly decodes entities once more as it exports, so what looks like one is split unseen.
    .replace(/&(?=#?\w+;)/g, "&\u200b")
    .replaceAll("&", "&amp;")
    .replaceAll("<", "&lt;")
    .replaceAll(">", "&gt;")
    .replaceAll("%", "&#37;");

/** @param {Run[]} runs */
export const toMarkup = (runs) =>
  runs
    .map(({ text, isItalic, script }) => {
      const upright = escaped(text).replaceAll("\n", "<br>");
      const slanted = isItalic ? `<i>${upright}</i>` : upright;
      return script ? `<${script}>${slanted}</${script}>` : slanted;
    })
    .join("");

const SIGNS = { sub: "_", sup: "^" };

/** Such as "c_pa = 0.35". @param {string} markup */
export const toPlain = (markup) =>
  fromMarkup(markup)
    .map(({ text, script }) => (script ? SIGNS[script] : "") + text)
    .join("");

/** @param {Run[]} runs */
export const toNotation = (runs) =>
  runs
    .map(({ text, isItalic, script }) => {
      if (text === "\n") return "\\n";
      const upright = text.replace(/[\\*{}]/g, "\\$&");
      const slanted = isItalic ? `*${upright}*` : upright;
      return script ? `${SIGNS[script]}{${slanted}}` : slanted;
    })
    .join("");

/** An escape, italics, a script, or else one character. A sign with no partner is a character. */
const TOKEN = /\\([\\*{}n])|\*(?! )((?:\\.|[^\\*])+)\*|([_^])\{((?:\\.|[^\\}])*)\}|./gsu;
/** What XML cannot hold. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\ufffe\uffff]/gu;

/** @param {string} typed @param {Omit<Run, "text">} style @returns {Run[]} */
export function fromNotation(typed, style = {}) {
  const tokens = [...typed.replace(UNPRINTABLE, " ").matchAll(TOKEN)];
  return joined(
    tokens.flatMap(([whole, literal, italic, sign, scripted]) => {
      if (italic) return fromNotation(italic, { ...style, isItalic: true });
      if (sign) return fromNotation(scripted, { ...style, script: sign === "_" ? "sub" : "sup" });
      return [{ ...style, text: literal === "n" ? "\n" : (literal ?? whole) }];
    }),
  );
}

/** Makes one run of neighbours that have the same style. @param {Run[]} runs */
export function joined(runs) {
  const styleOf = (/** @type {Run} */ run) => [run.isItalic, run.script, run.colour].join();
  /** @type {Run[]} */
  const merged = [];
  for (const run of runs) {
    const last = merged.at(-1);
    if (last && styleOf(last) === styleOf(run)) last.text += run.text;
    else merged.push({ ...run });
  }
  return merged;
}
