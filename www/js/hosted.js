// The hosted site's files, which lie beside the entry script.
import { fetchTwice } from "./fetch.js";

export const assets = /** @type {HTMLScriptElement} */ (document.currentScript).src;

/**
 * @param {string} path
 * @param {RequestInit} [options]
 * @returns {Promise<Response>}
 */
async function load(path, options) {
  const response = await fetchTwice(new URL(path, assets), options);
  if (!response.ok) throw new Error(`${path}: ${response.status}`);
  return response;
}

/** @type {import("./boot.js").Source} */
export const source = {
  // The mode of the page's preload, which it would otherwise not be taken from.
  asset: (name) => load(name, { mode: "no-cors", credentials: "include" }),
  snapshot: async () => (await load("../../market.json", { cache: "no-cache" })).text(),
  workerScript: async () => new URL("worker.js", assets).href,
};
