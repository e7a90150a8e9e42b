// Measurements of the app itself, each a function that runs in its page.

/** Waits until no work is running or waiting to be drawn. */
export async function idle() {
  for (let calm = 0; calm < 12;) {
    await new Promise(requestAnimationFrame);
    calm = document.querySelector("[aria-busy], .loading") ? 0 : calm + 1;
  }
}

/** Milliseconds from opening each link until its whole raster is on the canvas. @param {string[]} links */
export async function timeRasters(links) {
  const show = window.charts.showRaster;
  let painted = 0;
  window.charts.showRaster = (...parts) => {
    show(...parts);
    painted = performance.now();
  };
  const times = [];
  for (const link of links) {
    await idle();
    const start = performance.now();
    location.hash = link;
    // Polling every frame would take the cores that are being measured.
    while (painted < start || document.querySelector(".busy"))
      await new Promise((done) => setTimeout(done, 200));
    times.push(painted - start);
  }
  window.charts.showRaster = show;
  return times;
}

/** The longest main-thread task while a slider is dragged, or 0 if none reaches 50 ms. @param {string} link */
export async function drag(link) {
  location.hash = link;
  await idle();
  let longest = 0;
  const observer = new PerformanceObserver(
    (list) => (longest = Math.max(longest, ...list.getEntries().map((task) => task.duration))),
  );
  observer.observe({ type: "longtask" });
  const slider = /** @type {HTMLInputElement} */ (
    document.querySelector('[aria-label="b slider"]')
  );
  for (let step = 0; step < 40; step++) {
    slider.value = String(10 + step / 50);
    slider.dispatchEvent(new Event("input", { bubbles: true }));
    await new Promise((done) => setTimeout(done, 25));
  }
  await idle();
  observer.disconnect();
  return longest;
}

/** @param {string[]} views @param {number} changes */
export async function tour(views, changes) {
  for (let change = 0; change < changes; change++) {
    location.hash = `#/${views[change % views.length]}?portrait=L-A&cells=48&coexist=0&data=example-cycles`;
    await new Promise((done) => setTimeout(done, 120));
  }
  await idle();
}
