// Gives figures the page's colours, or the light ones for a saved picture.

/** An element that has the light colours in either theme. @type {HTMLElement | undefined} */
let light;

/** Replaces each "var(--name)" with the style sheet's colour. @param {string} json */
export function themed(json, isLight = false) {
  light ??= document.head.appendChild(document.createElement("template"));
  light.className = "light";
  const style = getComputedStyle(isLight ? light : document.documentElement);
  return json.replace(/"var\((--[\w-]+)\)"/g, (_, name) =>
    JSON.stringify(style.getPropertyValue(name).trim()),
  );
}

/** @param {string} colour Such as "var(--ink)". @returns {string} */
export const themedColour = (colour, isLight = false) =>
  JSON.parse(themed(JSON.stringify(colour), isLight));
