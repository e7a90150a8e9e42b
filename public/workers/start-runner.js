// Thrown from a timer, a failure to load reaches the page as the worker's error event.
importScripts("../runner.js");
wasm_bindgen({ module_or_path: "../runner_bg.wasm" }).catch((error) =>
  setTimeout(() => {
    throw error;
  }),
);
