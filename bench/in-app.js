// Measurements of the app itself, each a function that runs in its page.

/** Waits until no work is running or waiting to be drawn. */
export async function idle() {
  for (let calm = 0; calm < 12;) {
    await new Promise(requestAnimationFrame);
    calm = document.querySelector("[aria-busy], .loading") ? 0 : calm + 1;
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

/** Ways to ask for a raster. @type {Record<string, (what: string) => void>} */
const ASK = {
  link: (link) => (location.hash = link),
  slider: (value) => slide(Number(value)),
  // As a change of theme does: everything is computed afresh, and the rest of the page is still.
  again: () => window.dispatchEvent(new Event("recolour")),
};

/**
 * Milliseconds from each request until its whole raster is on the canvas.
 * @param {string} how
 * @param {string[]} requests
 */
export async function timeRasters(how, requests) {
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
  for (const request of requests) {
    await idle();
    await new Promise((done) => setTimeout(done, 100));
    const start = performance.now();
    ASK[how](request);
    // Polling every frame would take the cores that are being measured.
    while (painted < start || document.querySelector(".status[aria-busy]"))
      await new Promise((done) => setTimeout(done, 200));
    times.push(painted - start);
  }
  window.charts = charts;
  return times;
}

/**
 * Milliseconds from now until a change of the page makes it true.
 * @param {() => unknown} isThere
 * @returns {Promise<number>}
 */
function until(isThere) {
  const start = performance.now();
  return new Promise((done) => {
    const observer = new MutationObserver(() => {
      if (!isThere()) return;
      observer.disconnect();
      done(performance.now() - start);
    });
    const changes = { subtree: true, childList: true, attributes: true, characterData: true };
    observer.observe(document.body, changes);
  });
}

/** @param {string} selector */
const appears = (selector) => until(() => document.querySelector(selector));

/** Milliseconds from a press of "Fit these data" until the estimates show, and the verdict. */
export async function timeFit() {
  await idle();
  const [estimates, verdict] = [appears("table[aria-label=Estimates]"), appears("[data-level]")];
  const buttons = [...document.querySelectorAll("button")];
  buttons.find((button) => button.textContent === "Fit these data")?.click();
  return { estimates: await estimates, verdict: await verdict };
}

/**
 * Milliseconds from saying that the open fit's counts have error until the estimates show, and
 * their intervals.
 * @param {string} keys
 */
export async function timeCountingError(keys) {
  await idle();
  const noise = 'table[aria-label="Two kinds of noise"]';
  const upperEnd = () => document.querySelector(`${noise} tbody tr > :nth-child(4)`)?.textContent;
  const [estimates, intervals] = [appears(noise), until(() => /\d/.test(upperEnd() ?? ""))];
  location.hash = `${location.hash.replace("method=auto", "method=state-space")}&${keys}`;
  return { estimates: await estimates, intervals: await intervals };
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
