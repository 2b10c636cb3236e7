// Turns sources into the files that browsers get.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { build } from "esbuild";

export const VERSION = /^version = "(.+)"$/m.exec(readFileSync("Cargo.toml", "utf8"))?.[1];

/**
 * @param {(string | Uint8Array)[]} contents
 * @returns {string}
 */
export function fingerprint(contents) {
  return contents.reduce((hash, content) => hash.update(content), createHash("sha256")).digest("hex").slice(0, 12);
}

/**
 * A script or style sheet with all that it imports.
 * @param {string} entry
 * @param {{ glue?: string, release?: object }} [options] The folder of the scripts that wasm-bindgen has written, and what `build:release` exports.
 * @returns {Promise<string>}
 */
export async function bundle(entry, { glue = "", release } = {}) {
  /** @type {import("esbuild").Plugin["setup"]} */
  const setup = (plugin) => {
    plugin.onResolve({ filter: /^glue:/ }, ({ path }) => ({ path: resolve(glue, `${path.slice(5)}.js`) }));
    plugin.onResolve({ filter: /^build:release$/ }, ({ path }) => ({ path, namespace: "build" }));
    plugin.onLoad({ filter: /./, namespace: "build" }, () => ({ contents: JSON.stringify({ VERSION, ...release }), loader: "json" }));
  };
  const { outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    write: false,
    format: "iife",
    // Old enough that a browser without SIMD still gets as far as saying so.
    target: "es2017",
    define: { "import.meta.url": '""' },
    plugins: [{ name: "generated", setup }],
  });
  return outputFiles[0].text;
}
