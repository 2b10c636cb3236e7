// The entry point of the hosted site and of its embedded frame. The program's files lie beside this script.
import { boot } from "./boot.js";
import { awaitPortal } from "./frame.js";
import { standalone } from "./standalone.js";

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

/** @type {import("./boot.js").Source} */
const source = {
  asset: load,
  snapshot: async () => (await load("../../market.json", { cache: "no-cache" })).text(),
  workerScript: async () => new URL("worker.js", assets).href,
};

let isKept = false;

/** Called with the first result, so that storing the site does not compete with showing it. */
async function keepForOffline() {
  if (isKept) return;
  isKept = true;
  try {
    await navigator.serviceWorker.register(new URL("../../sw.js", assets), { updateViaCache: "none" });
  } catch {
    // Without HTTPS or storage, the site works while there is a network.
  }
}

if (document.documentElement.classList.contains("embed")) awaitPortal(source);
else boot(source, standalone("site", keepForOffline));
