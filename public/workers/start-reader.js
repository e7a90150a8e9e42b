// Thrown from a timer, a failure to load reaches the page as the worker's error event.
importScripts("../reader.js");
wasm_bindgen({ module_or_path: "../reader_bg.wasm" }).catch((error) =>
  setTimeout(() => {
    throw error;
  }),
);
