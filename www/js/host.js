// What the page's WebAssembly needs from the browser; src/ui/host.rs declares the same.
import { download, print, readFile } from "./files.js";
import { rememberLanguage } from "./language.js";
import { spawn, workerCount } from "./workers.js";

/** Browsers limit how often the address may change. */
const LINK_DELAY_MS = 150;
const ANNOUNCE_DELAY_MS = 800;

/**
 * Runs `action` with the last of the values that come in quick succession.
 * @param {number} delay
 * @param {(value: string) => void} action
 * @returns {(value: string) => void}
 */
function settled(delay, action) {
  /** @type {ReturnType<typeof setTimeout>} */
  let timer;
  return (value) => {
    clearTimeout(timer);
    timer = setTimeout(() => action(value), delay);
  };
}

/** @param {string} id */
function reveal(id) {
  // The element may be in a view that is only about to be built.
  setTimeout(() => {
    const element = document.getElementById(id);
    for (let around = element?.closest("details"); around; around = around.parentElement?.closest("details")) {
      around.open = true;
    }
    element?.focus();
  });
}

/** @param {string} text */
function announce(text) {
  const announcer = document.getElementById("announcer");
  if (announcer && announcer.textContent !== text) announcer.textContent = text;
}

/**
 * @param {object} parts
 * @param {import("./workers.js").Kit} parts.kit
 * @param {string} parts.language
 * @param {Record<string, string>} parts.words
 * @param {(code: string) => Promise<Record<string, string>>} parts.loadWords
 */
export function createHost({ kit, language, words, loadWords }) {
  let onFallback = () => {};
  let wanted = language;
  const showLanguage = () => {
    document.documentElement.lang = language;
    document.title = words.document_title;
  };
  showLanguage();
  return {
    language: () => language,
    words: () => words,
    /** @type {(code: string, done: () => void) => Promise<void>} */
    async switchLanguage(code, done) {
      wanted = code;
      const loaded = await loadWords(code).catch(() => undefined);
      if (!loaded || wanted !== code) return;
      [language, words] = [code, loaded];
      rememberLanguage(code);
      showLanguage();
      done();
    },
    fragment: () => location.hash.slice(1),
    setFragment: settled(LINK_DELAY_MS, (fragment) => history.replaceState(null, "", `#${fragment}`)),
    /** @param {() => void} listener */
    onFragment: (listener) => addEventListener("hashchange", () => listener()),
    announce: settled(ANNOUNCE_DELAY_MS, announce),
    reveal,
    readFile,
    download,
    print,
    workerCount,
    /** @param {(reply?: object) => void} listener */
    spawn: (listener) =>
      spawn(kit, (reply) => {
        if (reply?.fellBack) onFallback();
        listener(reply);
      }),
    /** @param {() => void} listener */
    onDataFallback(listener) {
      onFallback = listener;
    },
  };
}
