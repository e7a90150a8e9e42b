import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["dist", "target", "test-results"] },
  js.configs.recommended,
  // The tests and the benchmark run in Node, and send functions into the page.
  { languageOptions: { globals: { ...globals.browser, ...globals.node } } },
  {
    files: ["public/workers/start-*.js"],
    languageOptions: { globals: { ...globals.worker, wasm_bindgen: "readonly" } },
  },
];
