// Runs wasm-opt on a program that wasm-bindgen has written.
import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { mkdir, readFile, rename } from "node:fs/promises";
import { promisify } from "node:util";
import { fingerprint } from "./bundle.js";

/** These are listed one by one, because Chromium refuses what `--all-features` writes. */
const FEATURES = ["simd", "bulk-memory", "nontrapping-float-to-int", "sign-ext", "reference-types", "multivalue", "mutable-globals"];

/**
 * Optimising is slow, so each result is kept under a fingerprint of its input.
 * @param {string} file
 * @param {"size" | "speed"} aim
 * @returns {Promise<Buffer>}
 */
export async function optimise(file, aim) {
  const flags = [aim === "size" ? "-Oz" : "-O3", "--strip-debug", "--strip-producers", ...FEATURES.map((feature) => `--enable-${feature}`)];
  const finished = `target/wasm-opt/${fingerprint([await readFile(file), await readFile("package-lock.json"), ...flags])}.wasm`;
  if (!existsSync(finished)) {
    await mkdir("target/wasm-opt", { recursive: true });
    await promisify(execFile)("node_modules/.bin/wasm-opt", [file, ...flags, "-o", `${finished}.part`]);
    await rename(`${finished}.part`, finished);
  }
  return readFile(finished);
}
