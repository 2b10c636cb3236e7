// Loads the calculator, or says why it cannot.
import startApp, { show_page as showPage } from "glue:app";
import { createHost } from "./host.js";
import { browserLanguage } from "./language.js";
import { headStart, supplyAll } from "./workers.js";

/**
 * @typedef {object} Source Where the program's files come from.
 * @property {(name: string) => Promise<Response>} asset
 * @property {() => Promise<string>} snapshot
 * @property {() => Promise<string>} workerScript
 */

/** A module with one function, which returns a vector constant. */
const SIMD_PROBE = [0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 8, 1, 6, 0, 65, 0, 253, 15, 11];

/** @returns {boolean} */
function isSupported() {
  return typeof Worker === "function" && typeof WebAssembly === "object" && WebAssembly.validate(new Uint8Array(SIMD_PROBE));
}

/** @param {"loading" | "unsupported" | "failed"} status */
function showStatus(status) {
  for (const line of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll("#splash [data-when]"))) {
    line.hidden = line.dataset.when !== status;
  }
}

/**
 * A language's first formatters take tens of milliseconds, which are free while the program is on its way.
 * @param {import("./host.js").Words} words
 */
function warmUp(words) {
  new Intl.NumberFormat(words.locale, { style: "currency", currency: "EUR" }).format(1);
  new Intl.DateTimeFormat(words.locale, { timeZone: "UTC", month: "long" }).format(0);
  return words;
}

/**
 * @param {Source} source
 * @param {import("./host.js").Surroundings} surroundings
 * @returns {Promise<import("./workers.js").Kit | void>} What workers are made from, if the calculator runs.
 */
export async function boot(source, surroundings) {
  const root = document.documentElement;
  const first = (root.lang = surroundings.language ?? browserLanguage());
  if (!isSupported()) return showStatus("unsupported");
  showStatus("loading");
  // While it arrives, and whatever MIME type the server sends.
  const compile = async (/** @type {string} */ name) => WebAssembly.compileStreaming(new Response((await source.asset(name)).body, { headers: { "Content-Type": "application/wasm" } }));
  const loadWords = async (/** @type {string} */ code) => (await source.asset(`${code}.json`)).json();
  try {
    const [app, early, snapshot, firstWords] = await Promise.all([
      compile("app.wasm"),
      source.workerScript().then(headStart),
      source.snapshot().catch(() => ""),
      loadWords(first).then(warmUp),
    ]);
    // The user may have chosen another language on the first screen meanwhile.
    const language = root.lang;
    const words = language === first ? firstWords : await loadWords(language);
    /** @type {Promise<boolean> | undefined} Shared by all who ask. A failed load is tried again. */
    let completing;
    const loadWorker = async () => {
      const module = await compile("worker.wasm").catch(() => undefined);
      if (module) kit.program = { name: "worker", module };
      else completing = undefined;
      supplyAll(kit);
      return Boolean(module);
    };
    /** @type {import("./workers.js").Kit} */
    const kit = {
      ...early,
      program: { name: "app", module: app },
      snapshot,
      complete: () => (completing ??= loadWorker()),
    };
    supplyAll(kit);
    Object.assign(globalThis, { prepayHost: createHost(surroundings, { kit, language, words, loadWords }) });
    await startApp({ module_or_path: app });
    showPage();
    document.getElementById("splash")?.remove();
    return kit;
  } catch {
    showStatus("failed");
  }
}
