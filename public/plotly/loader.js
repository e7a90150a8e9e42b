// Loads Plotly from our own origin.
import { tryInternals } from "./adapter.js";

/** @type {Promise<Plotly> | undefined} */
let loading;

export function loadPlotly() {
  return (loading ??= new Promise((resolve, reject) => {
    const script = document.createElement("script");
    script.src = window.boot.asset("plotly-basic.min.js");
    script.onload = () => resolve(tryInternals(window.Plotly).then(() => window.Plotly));
    script.onerror = () => {
      loading = undefined;
      reject(new Error("its library did not load"));
    };
    document.head.append(script);
  }));
}
