// Places the panels of a figure that has several side by side, in as many columns as suit its size.

/** Pixels between two panels, across and down, in type of 12 pixels, and of a line of a title. */
const [GUTTER, TICKS, LINE] = [16, 30, 15];
/** A panel narrower than this has its title in smaller type. */
const ROOMY = 175;
/** The width over the height that a panel should have. */
const SHAPE = 1.1;

/** @param {number} count @param {number} width @param {number} height */
function columnsFor(count, width, height) {
  const size = (/** @type {number} */ columns) =>
    Math.min(width / columns / SHAPE, height / Math.ceil(count / columns));
  const options = Array.from({ length: count }, (_, index) => index + 1);
  return options.reduce((best, option) => (size(option) > size(best) ? option : best));
}

/**
 * Gives each panel that `layout.meta` names a copy of the first one's axes, a place and a title.
 * The panels are too small to zoom.
 * @param {Layout} layout
 */
export function placePanels(layout) {
  if (!layout.meta) return;
  const { meta, margin, xaxis, yaxis } = layout;
  const { panels, sharesX } = meta;
  meta.titles = [xaxis, yaxis].map((axis) => axis.title?.text ?? "");
  const scale = layout.font.size / 12;
  const [width, height] = [layout.width - margin.l - margin.r, layout.height - margin.t - margin.b];
  const columns = columnsFor(panels.length, width, height);
  const rows = Math.ceil(panels.length / columns);
  const lines = Math.max(...panels.map((title) => title.split("<br>").length));
  const [gutter, ticks] = [(scale * GUTTER) / width, (scale * TICKS) / height];
  const [across, down] = [(1 + gutter) / columns, (1 + ticks) / rows];
  const heading = Math.min((scale * (LINE * lines + 6)) / height, (down - ticks) / 2);
  const within = (/** @type {number} */ share) => Math.min(Math.max(share, 0), 1);
  const shared = { fixedrange: true, automargin: false, nticks: 4, tickangle: 0 };
  const titleSize = scale * (width / columns < scale * ROOMY ? 10 : 12);
  layout.annotations = panels.map((text, index) => {
    const [row, column] = [Math.floor(index / columns), index % columns];
    const [left, top] = [column * across, 1 - row * down - heading];
    const number = index ? `${index + 1}` : "";
    layout[`xaxis${number}`] = {
      ...xaxis,
      ...shared,
      domain: [left, left + across - gutter].map(within),
      anchor: `y${number}`,
      ...(index && sharesX && { matches: "x" }),
      ...(index + columns < panels.length && { title: { text: "" } }),
    };
    layout[`yaxis${number}`] = {
      ...yaxis,
      ...shared,
      domain: [1 - (row + 1) * down + ticks, top].map(within),
      anchor: `x${number}`,
      ...(index && { matches: "y" }),
      ...(column && { title: { text: "" }, showticklabels: false }),
    };
    const place = { x: left, y: top, xref: "paper", yref: "paper" };
    const anchors = { xanchor: "left", yanchor: "bottom", align: "left" };
    return { ...place, ...anchors, text, font: { size: titleSize }, showarrow: false };
  });
}
