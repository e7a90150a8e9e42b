// Measurements of the app itself, each a function that runs in its page.

const BUSY = "[aria-busy], .loading";

/** Waits until no work is running or waiting to be drawn. */
export async function idle() {
  for (let calm = 0; calm < 12;) {
    await new Promise(requestAnimationFrame);
    calm = document.querySelector(BUSY) ? 0 : calm + 1;
  }
}

/** @param {number} value */
function slide(value) {
  const slider = /** @type {HTMLInputElement} */ (
    document.querySelector('[aria-label="b slider"]')
  );
  slider.value = String(value);
  slider.dispatchEvent(new Event("input", { bubbles: true }));
}

/**
 * Milliseconds from each request to compute everything again until its raster is on the canvas.
 * @param {number} count
 */
export async function timeRasters(count) {
  const { charts } = window;
  let painted = 0;
  const showRaster = (/** @type {HTMLElement} */ element) => {
    charts.showRaster(element);
    // A canvas puts off its drawing until it is read.
    element.querySelector("canvas")?.getContext("2d")?.getImageData(0, 0, 1, 1);
    painted = performance.now();
  };
  window.charts = { ...charts, showRaster };
  const times = [];
  while (times.length < count) {
    await idle();
    await new Promise((done) => setTimeout(done, 100));
    const start = performance.now();
    // As a change of theme does, which leaves the rest of the page still.
    window.dispatchEvent(new Event("recolour"));
    // Polling every frame would take the cores that are being measured.
    while (painted < start || document.querySelector(".status[aria-busy]"))
      await new Promise((done) => setTimeout(done, 200));
    times.push(painted - start);
  }
  window.charts = charts;
  return times;
}

/** @param {() => unknown} work @param {number} count */
export const timeEach = (work, count) =>
  Array.from({ length: count }, () => {
    const start = performance.now();
    work();
    return performance.now() - start;
  });

/**
 * Milliseconds from a change of link until `selector` shows, and until nothing is busy for good.
 * @param {string} hash
 * @param {string} selector
 */
export async function timeLink(hash, selector) {
  await idle();
  const start = performance.now();
  let [early, whole, wasBusy] = [0, 0, true];
  const look = () => {
    const [now, isBusy] = [performance.now() - start, !!document.querySelector(BUSY)];
    if (!early && document.querySelector(selector)) early = now;
    if (wasBusy) whole = now;
    wasBusy = isBusy;
  };
  const observer = new MutationObserver(look);
  observer.observe(document.body, { subtree: true, childList: true, attributes: true });
  location.hash = hash;
  // Polling every frame would take the cores that are being measured.
  do {
    await new Promise((done) => setTimeout(done, 200));
    if (!whole) [whole, wasBusy] = [Number.MIN_VALUE, !!document.querySelector(BUSY)];
  } while (wasBusy || performance.now() - start < whole + 400);
  observer.disconnect();
  const fault = document.querySelector(".notice.error, [data-failure]");
  if (fault) throw new Error(`${hash}: ${fault.textContent}`);
  return { early, whole };
}

/**
 * New pictures a second in the view's first plot, while b moves at every frame for two seconds.
 * Where the plot has a raster, only a new raster counts.
 * @param {string} id Another plot to watch.
 */
export async function drag(id = "") {
  const chart = /** @type {Element} */ (document.querySelector(`[data-chart${id && `=${id}`}]`));
  chart.scrollIntoView({ block: "nearest" });
  await idle();
  let [pictures, isNew] = [0, false];
  const observer = new MutationObserver(() => (isNew = true));
  const raster = chart.querySelector(".raster");
  if (raster) observer.observe(raster, { childList: true });
  else observer.observe(chart, { subtree: true, attributeFilter: ["d"] });
  const start = performance.now();
  const seconds = () => (performance.now() - start) / 1000;
  while (seconds() < 2) {
    slide(10 + seconds());
    await new Promise(requestAnimationFrame);
    pictures += Number(isNew);
    isNew = false;
  }
  const rate = pictures / seconds();
  observer.disconnect();
  await idle();
  return rate;
}

/** @param {string[]} views @param {number} changes */
export async function tour(views, changes) {
  for (let change = 0; change < changes; change++) {
    location.hash = `#/${views[change % views.length]}?portrait=L-A&cells=48&coexist=0&data=example-cycles`;
    await new Promise((done) => setTimeout(done, 120));
  }
  await idle();
}
