// A plain file server on the loopback address. Usage: node serve.js FOLDER PORT
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join, normalize } from "node:path";
import { setTimeout } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { gzip } from "node:zlib";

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
 * A file in the best encoding that the browser takes: the build's Brotli copy, or else gzip.
 * @param {string} file
 * @param {string} acceptEncoding The request's header of that name.
 * @returns {Promise<{ body: Buffer, encoding?: string }>}
 */
async function encoded(file, acceptEncoding) {
  const accepted = acceptEncoding.split(/\s*,\s*/).filter((entry) => !/;\s*q=0(\.0*)?$/.test(entry)).map((entry) => entry.split(";")[0].trim());
  if (accepted.includes("br") && existsSync(`${file}.br`)) return { body: await readFile(`${file}.br`), encoding: "br" };
  const body = await readFile(file);
  return accepted.includes("gzip") ? { body: await promisify(gzip)(body), encoding: "gzip" } : { body };
}

/**
 * @param {string} folder
 * @param {{ port?: number, base?: string, headers?: Record<string, string>, isTuned?: boolean, delayMs?: number }} [options] `base` is the path that the folder
 *   appears under. A tuned server compresses and allows caching, as docs/hosting.md asks. A delay stands for a round trip.
 * @returns {Promise<{ url: string, close: () => void }>}
 */
export function serve(folder, { port = 0, base = "/", headers = {}, isTuned = false, delayMs = 0 } = {}) {
  const server = createServer(async (request, response) => {
    if (delayMs) await setTimeout(delayMs);
    try {
      const path = normalize(decodeURIComponent(new URL(request.url ?? "/", "http://localhost").pathname));
      if (!path.startsWith(base)) throw new Error("outside the site");
      const file = join(folder, path.slice(base.length), path.endsWith("/") ? "index.html" : "");
      const { body, encoding } = await encoded(file, isTuned ? (request.headers["accept-encoding"] ?? "") : "");
      const caching = { "Cache-Control": path.includes("/assets/") ? "max-age=31536000, immutable" : "no-cache", Vary: "Accept-Encoding" };
      const type = TYPES[extname(file)] ?? "application/octet-stream";
      response.writeHead(200, { "Content-Type": type, ...(encoding && { "Content-Encoding": encoding }), ...(isTuned && caching), ...headers }).end(body);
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
  serve(process.argv[2], { port: Number(process.argv[3]), isTuned: true }).then(
    ({ url }) => console.log(`Prepay is at ${url} (Ctrl-C stops it)`),
    (error) => {
      console.error(`prepay: ${error.message}; try another port, as in scripts/serve 8081`);
      process.exitCode = 1;
    },
  );
}
