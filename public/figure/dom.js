// Makes the elements of the dialog. Text is only ever given to them as text.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Record<string, string>} attributes @param {(Node | string)[]} children
 */
export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/** @param {string} text @param {() => void} press @param {Record<string, string>} attributes */
export function button(text, press, attributes = {}) {
  const made = element("button", attributes, text);
  made.addEventListener("click", press);
  return made;
}

/** @param {string} name @param {HTMLElement} control */
export const field = (name, control) =>
  element("label", { class: "field" }, element("span", {}, name), control);

/** A screen reader repeats a message whenever it is set. @param {Node} node @param {string} text */
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}
