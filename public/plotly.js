// Loads Plotly's bundles from our own origin, each when it is first needed.

/** @type {Map<string, Promise<Plotly>>} */
const loading = new Map();

/** @param {"basic" | "gl3d"} bundle @returns {Promise<Plotly>} */
export function loadPlotly(bundle) {
  let promise = loading.get(bundle);
  if (!promise) {
    promise = new Promise((resolve, reject) => {
      const script = document.createElement("script");
      script.src = window.boot.asset(`plotly-${bundle}.min.js`);
      // Both bundles set the same global, so it is taken at once.
      script.onload = () => resolve(window.Plotly);
      script.onerror = () => {
        loading.delete(bundle);
        reject(new Error("its library did not load"));
      };
      document.head.append(script);
    });
    loading.set(bundle, promise);
  }
  return promise;
}

/** @type {boolean | undefined} */
let webGl;

/** @returns {boolean} */
export function hasWebGl() {
  if (webGl === undefined) {
    const context = document.createElement("canvas").getContext("webgl");
    webGl = Boolean(context);
    context?.getExtension("WEBGL_lose_context")?.loseContext();
  }
  return webGl;
}

/** Replaces each "var(--name)" with the style sheet's colour. @param {string} text */
export function themed(text) {
  const style = getComputedStyle(document.documentElement);
  return text.replace(/"var\((--[\w-]+)\)"/g, (_, name) =>
    JSON.stringify(style.getPropertyValue(name).trim()),
  );
}
