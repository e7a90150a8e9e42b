// Gives figures the page's colours.

/** Replaces each "var(--name)" with the style sheet's colour. @param {string} json */
export function themed(json) {
  const style = getComputedStyle(document.documentElement);
  return json.replace(/"var\((--[\w-]+)\)"/g, (_, name) =>
    JSON.stringify(style.getPropertyValue(name).trim()),
  );
}

/** @param {string} colour Such as "var(--ink)". @returns {string} */
export const themedColour = (colour) => JSON.parse(themed(JSON.stringify(colour)));
