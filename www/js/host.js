// What the page's WebAssembly needs from the browser; src/ui/host.rs declares the same.
import { rememberLanguage } from "./language.js";
import { spawn, workerCount } from "./workers.js";

/** Browsers limit how often the address may change. */
const LINK_DELAY_MS = 150;
/** Well over the limit for a request, so that a file cut off here is refused as too large. */
const MOST_FILE_BYTES = 4 << 20;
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

/**
 * @param {HTMLInputElement} input
 * @param {(bytes: Uint8Array) => void} done Gets no bytes if the file cannot be read.
 */
async function readFile(input, done) {
  const file = input.files?.[0];
  if (!file) return;
  const bytes = await file.slice(0, MOST_FILE_BYTES).arrayBuffer().catch(() => new ArrayBuffer(0));
  // So that the same file can be chosen again once it is mended.
  input.value = "";
  done(new Uint8Array(bytes));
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
