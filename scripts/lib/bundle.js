// Turns sources into the files that browsers get.
import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { mkdir, readFile, rename } from "node:fs/promises";
import { resolve } from "node:path";
import { promisify } from "node:util";
import { build } from "esbuild";

export const VERSION = /^version = "(.+)"$/m.exec(readFileSync("Cargo.toml", "utf8"))?.[1];

/** Not `--all-features`: Chromium refuses what that writes. */
const FEATURES = ["simd", "bulk-memory", "nontrapping-float-to-int", "sign-ext", "reference-types", "multivalue", "mutable-globals"];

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
 * @param {{ glue?: string, release?: object }} [options] The folder with wasm-bindgen's output, and what `build:release` exports.
 * @returns {Promise<string>}
 */
export async function bundle(entry, { glue = "target/trunk", release } = {}) {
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

/**
 * Runs wasm-opt, which is slow, unless it has seen this input before.
 * @param {string} file
 * @param {string} level
 * @returns {Promise<Buffer>}
 */
export async function optimise(file, level) {
  const flags = [level, "--strip-debug", "--strip-producers", ...FEATURES.map((feature) => `--enable-${feature}`)];
  const cached = `target/wasm-opt/${fingerprint([await readFile(file), ...flags])}.wasm`;
  if (!existsSync(cached)) {
    await mkdir("target/wasm-opt", { recursive: true });
    await promisify(execFile)("node_modules/.bin/wasm-opt", [file, ...flags, "-o", `${cached}.part`]);
    await rename(`${cached}.part`, cached);
  }
  return readFile(cached);
}
