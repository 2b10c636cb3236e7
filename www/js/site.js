// The entry point of the hosted site: the program's files lie beside this script.
import { boot } from "./boot.js";

const assets = /** @type {HTMLScriptElement} */ (document.currentScript).src;

/**
 * @param {string} path
 * @param {RequestInit} [options]
 * @returns {Promise<Response>}
 */
async function load(path, options) {
  const response = await fetch(new URL(path, assets), options);
  if (!response.ok) throw new Error(`${path}: ${response.status}`);
  return response;
}

boot({
  asset: load,
  snapshot: async () => (await load("../../market.json", { cache: "no-cache" })).text(),
  workerScript: () => new URL("worker.js", assets).href,
});
