// Keeps the leading plot whole on the screen, between the words above it and the sliders below.
// `style/9-stage.css` sizes the plot from the `--taken` that is measured here.

/** Pixels under a plot: its buttons, and the edge of its card. */
const FOOT = 36;

const sizes = new ResizeObserver(() => requestAnimationFrame(fitLeadingPlot));
/** @type {WeakSet<Element>} */
const watched = new WeakSet();
let wasOpen = false;

export function fitLeadingPlot() {
  const [main, panel, plot] = ["main", ".panel", ".leading > .chart"].map(
    (name) => /** @type {HTMLElement | null} */ (document.querySelector(name)),
  );
  if (!main || !panel) return;
  for (const element of [main, panel].filter((candidate) => !watched.has(candidate))) {
    watched.add(element);
    sizes.observe(element);
  }
  // A lesson that stands beside the plot ends where the panel begins.
  main.style.setProperty("--panel-height", `${panel.offsetHeight}px`);
  if (!plot) return;
  const isUnder = panel.getBoundingClientRect().right > plot.getBoundingClientRect().right;
  const dock = isUnder ? panel.offsetHeight : 0;
  const above = plot.getBoundingClientRect().top + scrollY;
  const taken = above + FOOT + dock;
  if (main.closest(".staged")) main.style.setProperty("--taken", `${Math.round(taken)}px`);
  // A drawer that has just been opened must not cover it.
  const isOpen = dock > 0 && panel.matches(".open");
  const covered = plot.getBoundingClientRect().bottom - (innerHeight - dock);
  if (isOpen && !wasOpen && covered > 0) scrollBy(0, covered);
  wasOpen = isOpen;
}
