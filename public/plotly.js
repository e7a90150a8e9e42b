// Loads Plotly from our own origin, and gives its figures the page's colours.

/** @type {Promise<Plotly> | undefined} */
let loading;

/** @returns {Promise<Plotly>} */
export function loadPlotly() {
  return (loading ??= new Promise((resolve, reject) => {
    const script = document.createElement("script");
    script.src = window.boot.asset("plotly-basic.min.js");
    script.onload = () => resolve(window.Plotly);
    script.onerror = () => {
      loading = undefined;
      reject(new Error("its library did not load"));
    };
    document.head.append(script);
  }));
}

/** Replaces each "var(--name)" with the style sheet's colour. @param {string} text */
export function themed(text) {
  const style = getComputedStyle(document.documentElement);
  return text.replace(/"var\((--[\w-]+)\)"/g, (_, name) =>
    JSON.stringify(style.getPropertyValue(name).trim()),
  );
}
