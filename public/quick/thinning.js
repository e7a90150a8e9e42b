// A coarse form of a dense line, for drags. A browser without a GPU takes a fifth of a second to
// paint thousands of steps that cross their panel, and the slider has to wait for it.

/** Pixels across, of which only the highest and the lowest points are kept. */
const COLUMN = 2;
/** A line with no more points than this to a pixel of its panel's width is left whole. */
const SPARSE = 2;

/** Keeps the gaps, which are NaN. @param {Float64Array[]} pixels @param {number[]} size */
export function thinned([x, y], [width]) {
  if (x.length <= SPARSE * width) return [x, y];
  const columnOf = (/** @type {number} */ i) =>
    Number.isNaN(y[i]) ? NaN : Math.floor(x[i] / COLUMN);
  /** @type {number[]} */
  const kept = [];
  for (let first = 0, next = 1; first < x.length; first = next++) {
    let [top, bottom] = [first, first];
    for (const column = columnOf(first); columnOf(next) === column; next++) {
      if (y[next] < y[top]) top = next;
      if (y[next] > y[bottom]) bottom = next;
    }
    kept.push(Math.min(top, bottom));
    if (top !== bottom) kept.push(Math.max(top, bottom));
  }
  return [x, y].map((values) => Float64Array.from(kept, (i) => values[i]));
}
