// The figure as files: SVG, and PNG that states its resolution.

/** @typedef {{ svg: string, width: number, height: number }} Drawing Its size is in millimetres. */

const DOTS_PER_MM = 600 / 25.4;
/** Bytes of a PNG: of its signature, and of a chunk's length, type and checksum. */
const [SIGNATURE, WRAPPING] = [8, 12];

/** @param {Drawing} drawing */
export const svgFile = ({ svg }) =>
  new Blob(['<?xml version="1.0" encoding="UTF-8"?>\n', svg], { type: "image/svg+xml" });

/** @param {Uint8Array} bytes */
function crc32(bytes) {
  let crc = ~0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc >>> 0;
}

/** A pHYs chunk, which gives the dots in a metre, across and down. */
function resolutionChunk() {
  const chunk = new Uint8Array(WRAPPING + 9);
  const fields = new DataView(chunk.buffer);
  fields.setUint32(0, 9);
  chunk.set(new TextEncoder().encode("pHYs"), 4);
  for (const at of [8, 12]) fields.setUint32(at, Math.round(1000 * DOTS_PER_MM));
  fields.setUint8(16, 1);
  fields.setUint32(17, crc32(chunk.subarray(4, 17)));
  return chunk;
}

/** Puts ours after the header, in place of any that the browser wrote. @param {ArrayBuffer} png */
function withResolution(png) {
  /** @type {BlobPart[]} */
  const parts = [png.slice(0, SIGNATURE)];
  for (let at = SIGNATURE; at < png.byteLength;) {
    const end = at + WRAPPING + new DataView(png).getUint32(at);
    const type = new TextDecoder().decode(png.slice(at + 4, at + 8));
    if (type !== "pHYs") parts.push(png.slice(at, end));
    if (type === "IHDR") parts.push(resolutionChunk());
    at = end;
  }
  return new Blob(parts, { type: "image/png" });
}

/** @param {Drawing} drawing */
export async function pngFile(drawing) {
  const [width, height] = [drawing.width, drawing.height].map((mm) => Math.round(mm * DOTS_PER_MM));
  const image = new Image();
  image.src = URL.createObjectURL(svgFile(drawing));
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  const context = canvas.getContext("2d");
  if (context) {
    context.fillStyle = "#ffffff";
    context.fillRect(0, 0, width, height);
    context.drawImage(image, 0, 0, width, height);
  }
  /** @type {Blob | null} */
  const png = context && (await new Promise((resolve) => canvas.toBlob(resolve)));
  if (!png) throw new Error("it is too large for this browser. Save it as SVG");
  return withResolution(await png.arrayBuffer());
}
