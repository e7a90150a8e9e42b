// SVG outlines through many points. Coordinates are in pixels of a panel, and written to a tenth.

/** Pixels beyond its panel at which a line is cut off. */
const BLEED = 20;
/** Pixels from its panel within which a corner of an area is kept. */
const FAR = 1e6;

/** Writes an outline as bytes, since joining so many short strings is slow. */
class Pen {
  length = 0;

  /** @param {number} most How many characters it may need. */
  constructor(most) {
    this.bytes = new Uint8Array(most);
  }

  /** @param {string} text */
  write(text) {
    for (let i = 0; i < text.length; i++) this.bytes[this.length++] = text.charCodeAt(i);
  }

  /** Takes at most 22 characters. @param {string} command @param {number} x @param {number} y */
  to(command, x, y) {
    this.write(command);
    this.number(x);
    this.write(",");
    this.number(y);
  }

  /** @param {number} pixels */
  number(pixels) {
    if (pixels < 0) this.write("-");
    const tenths = Math.round(10 * Math.min(Math.abs(pixels), FAR)) | 0;
    let place = 10;
    while (10 * place <= tenths) place *= 10;
    for (; place; place = (place / 10) | 0) {
      if (place === 1) this.write(".");
      this.bytes[this.length++] = 48 + (((tenths / place) | 0) % 10);
    }
  }

  get outline() {
    return new TextDecoder().decode(this.bytes.subarray(0, this.length));
  }
}

/** @param {Float64Array[]} pixels */
export function area([x, y]) {
  const pen = new Pen(22 * x.length);
  for (let i = 0; i < x.length; i++) pen.to(i ? "L" : "M", x[i], y[i]);
  return `${pen.outline}Z`;
}

/**
 * @param {Float64Array[]} pixels
 * @param {number[]} size
 * @param {string} symbol Its outline about the origin.
 */
export function markers([across, up], [width, height], symbol) {
  const [shape, seen] = [relative(symbol), new Set()];
  const pen = new Pen((22 + shape.length) * across.length);
  across.forEach((x, i) => {
    const y = up[i];
    // A cycle puts hundreds of markers on one spot.
    const spot = Math.round(2 * x) * 32768 + Math.round(2 * y);
    const isInside = x >= -0.5 && x <= width + 0.5 && y >= -0.5 && y <= height + 0.5;
    if (!isInside || seen.has(spot)) return;
    seen.add(spot);
    pen.to("M", x, y);
    pen.write(shape);
  });
  return pen.outline;
}

/** A path of lines and arcs, in steps from wherever the pen is. @param {string} path */
function relative(path) {
  let [pen, start] = [
    [0, 0],
    [0, 0],
  ];
  return path.replace(/([MLHVAZ])([^A-Z]*)/g, (_, command, rest) => {
    if (command === "Z") {
      pen = start;
      return "z";
    }
    const numbers = rest.split(/[ ,]/).map(Number);
    if (command === "H") numbers.push(pen[1]);
    if (command === "V") numbers.unshift(pen[0]);
    const end = numbers.splice(-2);
    const step = [0, 1].map((side) => Number((end[side] - pen[side]).toFixed(2)));
    pen = end;
    if (command === "M") start = end;
    return ("MA".includes(command) ? command.toLowerCase() : "l") + [...numbers, ...step].join();
  });
}

/** NaN breaks the line. @param {Float64Array[]} pixels @param {number[]} size */
export function brokenLine([x, y], size) {
  const pen = new Pen(2 * 22 * x.length);
  let isDown = false;
  for (let i = 1; i < x.length; i++) {
    if (isDown && x[i] >= 0 && x[i] <= size[0] && y[i] >= 0 && y[i] <= size[1]) {
      pen.to("L", x[i], y[i]);
      continue;
    }
    const [from, to] = [i - 1, i].map((end) => [x[end], y[end]]);
    const [enters, leaves] = within(from, to, size);
    /** @param {string} command @param {number} share */
    const reach = (command, share) =>
      pen.to(command, from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1]));
    if (enters <= leaves) {
      if (!isDown) reach("M", enters);
      reach("L", leaves);
    }
    isDown = enters <= leaves && leaves === 1;
  }
  return pen.outline;
}

/**
 * The shares of a step between which it is on the panel (Liang and Barsky 1984).
 * @param {number[]} from
 * @param {number[]} to
 * @param {number[]} size
 */
function within(from, to, size) {
  let [enters, leaves] = [0, 1];
  for (const side of [0, 1]) {
    const step = to[side] - from[side];
    const [low, high] = [(-BLEED - from[side]) / step, (size[side] + BLEED - from[side]) / step];
    enters = Math.max(enters, Math.min(low, high));
    leaves = Math.min(leaves, Math.max(low, high));
  }
  return [enters, leaves];
}
