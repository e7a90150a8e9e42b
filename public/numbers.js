// A figure's coordinates, which come apart from its JSON. `src/app/charts/points.rs` says why.

/**
 * Gives each trace its coordinates, with null for a gap.
 * @param {Layout[]} traces
 * @param {number[][]} lengths
 * @param {Float64Array} numbers
 */
export function fillIn(traces, lengths, numbers) {
  let next = 0;
  traces.forEach((trace, index) => {
    lengths[index].forEach((length, side) => {
      const values = new Array(length);
      for (let i = 0; i < length; i++, next++) {
        values[i] = Number.isFinite(numbers[next]) ? numbers[next] : null;
      }
      trace["xyz"[side]] = values;
    });
  });
}

/** @param {Float64Array} first @param {Float64Array} second */
export function areSame(first, second) {
  return first.length === second.length && first.every((own, i) => Object.is(own, second[i]));
}

/** The least and the greatest, passing over gaps. @param {(number | null)[]} values */
export function ends(values) {
  let [least, greatest] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    const value = values[i] ?? NaN;
    if (value < least) least = value;
    if (value > greatest) greatest = value;
  }
  return [least, greatest];
}
