// A plain file server on the loopback address. Usage: node serve.js FOLDER PORT
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join, normalize } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { gzip as compress } from "node:zlib";

/** @type {Record<string, string>} */
const TYPES = {
  ".css": "text/css",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".json": "application/json",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
  ".webmanifest": "application/manifest+json",
};

/**
 * @param {string} folder
 * @param {{ port?: number, base?: string, headers?: Record<string, string>, isTuned?: boolean }} [options] `base` is the path that the folder
 *   appears under. A tuned server compresses and allows caching, as docs/hosting.md asks.
 * @returns {Promise<{ url: string, close: () => void }>}
 */
export function serve(folder, { port = 0, base = "/", headers = {}, isTuned = false } = {}) {
  /** @type {Map<string, Promise<Buffer>>} Once for each file, or it would take time from the browser that is being timed. */
  const packed = new Map();
  const server = createServer(async (request, response) => {
    try {
      const path = normalize(decodeURIComponent(new URL(request.url ?? "/", "http://localhost").pathname));
      if (!path.startsWith(base)) throw new Error("outside the site");
      const file = join(folder, path.slice(base.length), path.endsWith("/") ? "index.html" : "");
      const body = await readFile(file);
      if (isTuned && !packed.has(file)) packed.set(file, promisify(compress)(body));
      const savings = isTuned && { "Content-Encoding": "gzip", "Cache-Control": path.includes("/assets/") ? "max-age=31536000, immutable" : "no-cache" };
      response.writeHead(200, { "Content-Type": TYPES[extname(file)] ?? "application/octet-stream", ...savings, ...headers }).end((await packed.get(file)) ?? body);
    } catch {
      response.writeHead(404).end("Not found");
    }
  });
  return new Promise((resolve, reject) => {
    server.on("error", reject).listen(port, "127.0.0.1", () => {
      const address = /** @type {import("node:net").AddressInfo} */ (server.address());
      resolve({ url: `http://127.0.0.1:${address.port}${base}`, close: () => server.close().closeAllConnections() });
    });
  });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  serve(process.argv[2], { port: Number(process.argv[3]) }).then(
    ({ url }) => console.log(`Prepay is at ${url} (Ctrl-C stops it)`),
    (error) => {
      console.error(`prepay: ${error.message}; try another port, as in scripts/serve 8081`);
      process.exitCode = 1;
    },
  );
}
