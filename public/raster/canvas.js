// A canvas under a plot's transparent top panel. Plotly's own images would have to be encoded as
// PNG for every strip that arrives.
import { Meanings } from "./meanings.js";
import { channels, colourIn } from "./pixels.js";

/** The least and the most milliseconds for which a painted piece may wait to be shown. */
const HOLD = [120, 500];

/**
 * Setting a canvas's size, even to the same, gives it new memory.
 * @param {HTMLCanvasElement} canvas
 * @param {{ width: number, height: number }} size
 */
function resize(canvas, { width, height }) {
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
}

/** Off the GPU, since its pixels are written and read. @param {HTMLCanvasElement} canvas */
const contextOf = (canvas) => canvas.getContext("2d", { willReadFrequently: true });

export class Raster {
  frame = Object.assign(document.createElement("div"), { className: "raster" });
  canvas = this.frame.appendChild(document.createElement("canvas"));
  /** The values at its left, right, bottom and top edges. */
  extent = [0, 1, 0, 1];
  /** Each colour as the low three bytes of a pixel. */
  palette = new Uint32Array(256);
  /** Of the canvas, and of the draft. They are one once the draft has been shown. */
  meanings = new Meanings(0, 0, []);
  draftMeanings = this.meanings;
  /** Painting is done out of sight, since showing each piece would take cores from the workers. */
  draft = document.createElement("canvas");
  /** Whether the draft holds an older picture than the canvas, after they change places. */
  isDraftBehind = false;
  /** The extent of a draft that has yet to be shown. @type {number[] | undefined} */
  coming;
  begunAt = 0;
  /** Whether it has shades, as a diagram does, and not solid cells. */
  isDotted = false;
  /** Reused from piece to piece. */
  memory = new ArrayBuffer(0);
  /** @type {number | undefined} */
  timer;

  /**
   * @param {number} width
   * @param {number} height
   * @param {number[]} extent
   * @param {Tint[]} tints
   */
  begin(width, height, extent, tints) {
    clearTimeout(this.timer);
    resize(this.draft, { width, height });
    [this.coming, this.begunAt, this.isDraftBehind] = [extent, performance.now(), false];
    this.draftMeanings = new Meanings(width, height, tints);
    tints.forEach((tint, index) => {
      const [red, green, blue] = channels(tint);
      this.palette[index] = red | (green << 8) | (blue << 16);
    });
  }

  /**
   * @param {Uint32Array} place
   * @param {number} width
   * @param {Uint8Array} shades
   * @param {Uint8Array} tints
   */
  paint(place, width, shades, tints) {
    const [left, top, across, down] = place;
    const height = Math.max(shades.length, tints.length) / width;
    const context = contextOf(this.draft);
    if (!context || !height) return;
    if (this.isDraftBehind) {
      resize(this.draft, this.canvas);
      context.clearRect(0, 0, this.draft.width, this.draft.height);
      context.drawImage(this.canvas, 0, 0);
    }
    [this.isDotted, this.isDraftBehind] = [shades.length > 0, false];
    this.draftMeanings.record(place, width, tints);
    const bytes = 4 * width * height;
    if (this.memory.byteLength < bytes) this.memory = new ArrayBuffer(bytes);
    colourIn(new Uint32Array(this.memory, 0, width * height), this.palette, shades, tints);
    const piece = new ImageData(new Uint8ClampedArray(this.memory, 0, bytes), width, height);
    if (width === across && height === down) {
      context.putImageData(piece, left, top);
    } else {
      const tile = Object.assign(document.createElement("canvas"), { width, height });
      tile.getContext("2d")?.putImageData(piece, 0, 0);
      context.imageSmoothingEnabled = false;
      context.clearRect(left, top, across, down);
      context.drawImage(tile, left, top, across, down);
    }
    // The longer a picture takes, the less often it is shown.
    const hold = Math.min(HOLD[1], HOLD[0] + (performance.now() - this.begunAt) / 2);
    if (!this.coming) this.timer ??= window.setTimeout(() => this.show(), hold);
  }

  /** Shows what has been painted. The canvases change places, which saves copying one. */
  show() {
    clearTimeout(this.timer);
    [this.extent, this.coming, this.timer] = [this.coming ?? this.extent, undefined, undefined];
    if (this.isDraftBehind) return;
    this.meanings = this.draftMeanings;
    this.draft.style.cssText = this.canvas.style.cssText;
    this.canvas.replaceWith(this.draft);
    [this.canvas, this.draft, this.isDraftBehind] = [this.draft, this.canvas, true];
  }

  /** The picture in the light colours, whatever the theme. */
  inLight() {
    const { width, height } = this.canvas;
    const copy = Object.assign(document.createElement("canvas"), { width, height });
    const image = contextOf(this.canvas)?.getImageData(0, 0, width, height);
    if (!image) return copy;
    const colours = this.meanings.palette.map((tint) => channels(tint, true));
    this.meanings.tints.forEach((tint, pixel) => image.data.set(colours[tint] ?? [], 4 * pixel));
    copy.getContext("2d")?.putImageData(image, 0, 0);
    return copy;
  }

  /** As an image of Plotly's layout. */
  asImage(picture = this.inLight()) {
    const [x, right, bottom, y] = this.extent;
    const place = { xref: "x", yref: "y", x, y, sizex: right - x, sizey: y - bottom };
    return { ...place, source: picture.toDataURL(), sizing: "stretch", layer: "below" };
  }

  /**
   * Gives the centre of each painted pixel.
   * @param {(label: string, x: number, y: number) => void} visit
   */
  eachCell(visit) {
    const [{ width, height }, [left, right, bottom, top]] = [this.canvas, this.extent];
    const bytes = contextOf(this.canvas)?.getImageData(0, 0, width, height).data ?? [];
    for (let pixel = 0; pixel < width * height; pixel++) {
      if (!bytes[4 * pixel + 3]) continue;
      const [across, down] = [
        ((pixel % width) + 0.5) / width,
        (Math.floor(pixel / width) + 0.5) / height,
      ];
      const label = this.meanings.at(pixel);
      visit(label, left + across * (right - left), top - down * (top - bottom));
    }
  }

  /**
   * What the cell at these values stands for. Dots have no cells.
   * @param {number} x
   * @param {number} y
   */
  labelAt(x, y) {
    if (this.isDotted || this.coming) return undefined;
    const [{ width, height }, [left, right, bottom, top]] = [this.canvas, this.extent];
    const column = Math.floor((width * (x - left)) / (right - left));
    const row = Math.floor((height * (top - y)) / (top - bottom));
    const bytes = contextOf(this.canvas)?.getImageData(column, row, 1, 1).data;
    return bytes?.[3] ? this.meanings.at(row * width + column) : undefined;
  }

  /** Lines it up with the axes. @param {import("../plots/pointer.js").Panel | undefined} panel */
  place(panel) {
    this.frame.hidden = !panel;
    if (!panel) return;
    const [left, right, bottom, top] = this.extent;
    const [across, down] = [
      panel.width / (panel.x[1] - panel.x[0]),
      panel.height / (panel.y[1] - panel.y[0]),
    ];
    position(this.frame, panel.left, panel.top, panel.width, panel.height);
    position(
      this.canvas,
      (left - panel.x[0]) * across,
      (panel.y[1] - top) * down,
      (right - left) * across,
      (top - bottom) * down,
    );
  }
}

/** @param {HTMLElement} element @param {...number} box */
function position(element, ...box) {
  ["left", "top", "width", "height"].forEach((side, i) =>
    element.style.setProperty(side, `${box[i]}px`),
  );
}
