// What the page's WebAssembly needs from its surroundings; src/ui/host.rs and lone_worker.rs declare the same.
import { VERSION } from "build:release";
import { download } from "./files.js";
import { savedLoans } from "./saved.js";
import { answerer, spawn, workerCount } from "./workers.js";

/** Long enough for the range to be shown first. */
const PREFETCH_DELAY_MS = 500;

/** @typedef {typeof import("../i18n/en.json")} Words One language's sentences, by their keys. */

/** @typedef {(request: { question: string } | null, answer: object, examples: string[]) => void} Result `examples` are the keys of the fields that still hold one. */
/** @typedef {{ kind: "invalid" | "refused" | "failed", field: string, message: string }} Problem */

/**
 * @typedef {object} Surroundings What differs between a window of its own and a portal's frame.
 * @property {string | undefined} language
 * @property {(code: string) => void} rememberLanguage
 * @property {(name: string) => string} setting `mode`, `region`, or one of the embedding element's settings.
 * @property {() => string} fragment
 * @property {(fragment: string) => void} setFragment
 * @property {(fragment: string) => void} [pushFragment] The same, as a step in the browser's history.
 * @property {(fragment: string) => void} [pushLoan] The same, for another loan.
 * @property {(listener: () => void) => void} [onStep] For going back or forward between such steps.
 * @property {(listener: () => void) => void} onChange For a new link or new settings.
 * @property {Result} result
 * @property {(problem: Problem) => void} [problem] Why there is no result.
 * @property {() => void} [fellBack] The market data could not be used.
 * @property {typeof download} [download]
 */

/**
 * @param {Surroundings} surroundings
 * @param {object} parts
 * @param {import("./workers.js").Kit} parts.kit
 * @param {string} parts.language
 * @param {Words} parts.words
 * @param {(code: string) => Promise<Words>} parts.loadWords
 */
export function createHost(surroundings, { kit, language, words, loadWords }) {
  let onFallback = () => {};
  let wanted = language;
  let hasResult = false;
  const showLanguage = () => {
    document.documentElement.lang = language;
    document.title = words.document_title;
  };
  showLanguage();
  return {
    pushFragment: surroundings.setFragment,
    pushLoan: surroundings.setFragment,
    onStep() {},
    problem() {},
    download,
    address: () => location.href.split("#")[0],
    ...surroundings,
    /** @param {string} name */
    setting: (name) => (name === "version" ? VERSION : surroundings.setting(name)),
    /** @type {Result} */
    result(request, answer, examples) {
      surroundings.result(request, answer, examples);
      // So that a letter or an adviser's question need not wait for it.
      if (!hasResult) setTimeout(kit.complete, PREFETCH_DELAY_MS);
      hasResult = true;
    },
    ...savedLoans,
    workerCount,
    answerer: () => answerer(kit),
    language: () => language,
    words: () => words,
    /** @type {(code: string, done: () => void) => Promise<void>} */
    async switchLanguage(code, done) {
      wanted = code;
      const loaded = await loadWords(code).catch(() => undefined);
      if (!loaded || wanted !== code) return;
      [language, words] = [code, loaded];
      surroundings.rememberLanguage(code);
      showLanguage();
      done();
    },
    /** @param {(reply?: object) => void} listener */
    spawn: (listener) =>
      spawn(kit, (reply) => {
        if (reply?.fellBack) {
          onFallback();
          surroundings.fellBack?.();
        }
        listener(reply?.reply);
      }),
    /** @param {(worked: boolean) => void} done */
    completeWorkers: (done) => kit.complete().then(done),
    /** @param {() => void} listener */
    onDataFallback(listener) {
      onFallback = listener;
    },
  };
}
