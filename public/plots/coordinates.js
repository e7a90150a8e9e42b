// A figure's coordinates, which come apart from its JSON. `src/app/charts/points.rs` says why.

export const SIDES = /** @type {const} */ (["x", "y", "z"]);

/**
 * Gives each trace its coordinates, with null for a gap.
 * @param {PackedFigure} packed
 * @param {Float64Array} numbers
 * @returns {Figure}
 */
export function unpack({ data, lengths, layout }, numbers) {
  let next = 0;
  data.forEach((trace, index) => {
    lengths[index].forEach((length, side) => {
      const values = new Array(length);
      for (let i = 0; i < length; i++, next++) {
        values[i] = Number.isFinite(numbers[next]) ? numbers[next] : null;
      }
      trace[SIDES[side]] = values;
    });
  });
  return { data, layout };
}

/** @param {Float64Array} first @param {Float64Array} second */
export function areSame(first, second) {
  return first.length === second.length && first.every((value, i) => Object.is(value, second[i]));
}

/** The least and the greatest, passing over gaps. @param {Coordinates} values */
export function ends(values) {
  let [least, greatest] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    const value = values[i] ?? NaN;
    if (value < least) least = value;
    if (value > greatest) greatest = value;
  }
  return [least, greatest];
}
