// Turns the tints and shades that Rust sends into pixels.
import { themedColour } from "../plots/theme.js";

/** Red, green and blue. @param {Tint} tint */
export function channels({ colour, blend }, isLight = false) {
  const [first, second] = [colour, blend?.colour ?? colour].map((name) =>
    themedColour(name, isLight),
  );
  /** @param {string} hex @param {number} at */
  const channel = (hex, at) => parseInt(hex.slice(at, at + 2), 16);
  return [1, 3, 5].map(
    (at) => channel(first, at) + (channel(second, at) - channel(first, at)) * (blend?.share ?? 0),
  );
}

/**
 * @param {Uint32Array} pixels
 * @param {Uint32Array} palette
 * @param {Uint8Array} shades
 * @param {Uint8Array} tints
 */
export function colourIn(pixels, palette, shades, tints) {
  if (!shades.length) {
    for (let i = 0; i < pixels.length; i++) pixels[i] = palette[tints[i]] | (255 << 24);
  } else if (tints.length || shades.length % 4) {
    for (let i = 0; i < pixels.length; i++) pixels[i] = palette[tints[i] ?? 0] | (shades[i] << 24);
  } else {
    inkIn(pixels, palette[0], shades);
  }
}

/**
 * Most of a diagram is blank, so its shades are read four at a time.
 * @param {Uint32Array} pixels
 * @param {number} ink
 * @param {Uint8Array} shades
 */
function inkIn(pixels, ink, shades) {
  const [fours, count] = [new DataView(shades.buffer, shades.byteOffset), shades.length];
  pixels.fill(0);
  for (let i = 0; i < count; i += 4) {
    const four = fours.getInt32(i, true);
    if (!four) continue;
    pixels[i] = ink | (four << 24);
    pixels[i + 1] = ink | ((four >> 8) << 24);
    pixels[i + 2] = ink | ((four >> 16) << 24);
    pixels[i + 3] = ink | ((four >> 24) << 24);
  }
}
