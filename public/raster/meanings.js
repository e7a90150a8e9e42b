// What each pixel of a raster stands for. Its colour cannot say, since colours repeat.

export class Meanings {
  /** Until a tile has tints, every pixel has the first, and a diagram need record nothing. */
  isTinted = false;

  /** @param {number} width @param {number} height @param {Tint[]} palette */
  constructor(width, height, palette) {
    this.width = width;
    this.palette = palette;
    this.tints = new Uint8Array(width * height);
  }

  /**
   * Stretches a tile over a place, as the canvas does. No tints means the first.
   * @param {Uint32Array} place @param {number} width @param {Uint8Array} tints
   */
  record([left, top, across, down], width, tints) {
    this.isTinted ||= tints.length > 0;
    if (!this.isTinted) return;
    const height = tints.length / width;
    for (let row = 0; row < down; row++) {
      const to = (top + row) * this.width + left;
      const from = Math.floor(((row + 0.5) * height) / down) * width;
      if (!tints.length) this.tints.fill(0, to, to + across);
      else
        for (let column = 0; column < across; column++) {
          this.tints[to + column] = tints[from + Math.floor(((column + 0.5) * width) / across)];
        }
    }
  }

  /** @param {number} pixel */
  at(pixel) {
    return this.palette[this.tints[pixel]].label;
  }
}
