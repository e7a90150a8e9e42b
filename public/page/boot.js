// Starts the page, and says so plainly when it cannot. A classic script in old syntax, so that it
// runs even in a browser too old for the rest.
(function () {
  "use strict";
  const here = /** @type {HTMLScriptElement} */ (document.currentScript).src;
  // The smallest module that uses a 128-bit SIMD instruction.
  const simd = [
    0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 10, 1, 8, 0, 65, 0, 253,
    15, 253, 98, 11,
  ];

  /** @param {string} title @param {string} advice */
  function explain(title, advice) {
    const screen = document.createElement("main");
    screen.className = "loading";
    screen.setAttribute("role", "alert");
    screen.appendChild(document.createElement("h1")).textContent = title;
    screen.appendChild(document.createElement("p")).textContent = advice;
    document.body.textContent = "";
    document.body.appendChild(screen);
  }

  window.boot = {
    asset: (name) => new URL("../" + name, here).href,
    read: (name) => fetch(window.boot.asset(name)).then((response) => response.text()),
    pendingFiles: () => import(window.boot.asset("page/pending-files.js")),
    started: () => {
      document.querySelectorAll(".loading").forEach((screen) => screen.remove());
      // Later, so that keeping a copy for use offline does not hold up the first chart.
      setTimeout(
        () =>
          Promise.resolve()
            .then(() => navigator.serviceWorker.register("service-worker.js"))
            .catch(() => {}),
        3000,
      );
    },
    crashed: (message) => {
      console.error(message);
      explain(
        "Beetle Lab has stopped",
        "This is a fault in the program. Your saved datasets are safe. Go back a step and " +
          "reload the page. The fault was: " +
          message,
      );
      window.addEventListener("popstate", () => location.reload());
    },
  };

  if (typeof WebAssembly !== "object" || !WebAssembly.validate(new Uint8Array(simd))) {
    explain(
      "Beetle Lab needs WebAssembly",
      "This browser has it turned off, or is too old. It runs in Chrome 105, Firefox 121, " +
        "Safari 16.5 and later, outside their lockdown modes.",
    );
    return;
  }
  import(window.boot.asset("plots/bridge.js"))
    .then((bridge) => (window.charts = bridge))
    .then(() => import(window.boot.asset("app.js")))
    .then((app) => app.default())
    .catch((error) =>
      explain("Beetle Lab could not load", "Check the connection and reload. (" + error + ")"),
    );
})();
