// Thrown from a timer, a failure to load reaches the page as the worker's error event.
importScripts("../worker.js");
wasm_bindgen({ module_or_path: "../worker_bg.wasm" }).catch((error) =>
  setTimeout(() => {
    throw error;
  }),
);
