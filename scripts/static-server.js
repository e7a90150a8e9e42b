// Serves a folder on localhost as any static host would: compressed, with no special headers.
// Usage: node scripts/static-server.js FOLDER PORT [SUB-PATH]
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join, normalize } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { gzip } from "node:zlib";

/** @type {Record<string, string>} */
const TYPES = {
  ".css": "text/css",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".json": "application/json",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
  ".webp": "image/webp",
  ".woff2": "font/woff2",
};

/** The last compressed form of each file. @type {Map<string, { plain: Buffer, packed: Buffer }>} */
const compressed = new Map();

/** @param {string} file @param {Buffer} plain */
async function compress(file, plain) {
  const known = compressed.get(file);
  const packed = known?.plain.equals(plain) ? known.packed : await promisify(gzip)(plain);
  compressed.set(file, { plain, packed });
  return packed;
}

/**
 * Port 0 takes any that is free. `intercept` may answer a request itself, and then returns true.
 * @param {string} folder @param {number} port @param {string} base
 * @param {(...exchange: Parameters<import("node:http").RequestListener>) => unknown} [intercept]
 * @returns {Promise<{ url: string, close: () => void }>}
 */
export function serve(folder, port = 0, base = "/", intercept = undefined) {
  const server = createServer(async (request, response) => {
    if (intercept?.(request, response)) return;
    try {
      const path = decodeURIComponent(new URL(request.url ?? "", "http://localhost").pathname);
      if (!path.startsWith(base)) throw new Error("outside the site");
      const file = join(folder, normalize(`/${path.slice(base.length) || "index.html"}`));
      const plain = await readFile(file);
      response.setHeader("content-type", TYPES[extname(file)] ?? "text/plain");
      if (!/\bgzip\b/.test(request.headers["accept-encoding"] ?? ""))
        return void response.end(plain);
      response.setHeader("content-encoding", "gzip").end(await compress(file, plain));
    } catch {
      response.writeHead(404).end("Not found");
    }
  });
  return new Promise((resolve, reject) => {
    server.on("error", reject).listen(port, "127.0.0.1", () => {
      const address = /** @type {import("node:net").AddressInfo} */ (server.address());
      const close = () => server.close().closeAllConnections();
      resolve({ url: `http://localhost:${address.port}${base}`, close });
    });
  });
}

if (import.meta.url === pathToFileURL(process.argv[1]).href) {
  const [folder, port, base] = process.argv.slice(2);
  try {
    console.log(`Beetle Lab is at ${(await serve(folder, Number(port), base)).url}`);
  } catch (error) {
    console.error(`Cannot serve on port ${port} (${error}). Try: PORT=8081 scripts/serve`);
    process.exit(1);
  }
}
