// The surroundings of the page when it has the window to itself.
import { chosenLanguage, rememberLanguage } from "./language.js";
import { settled } from "./timing.js";

/** Browsers limit how often the address may change. */
const LINK_DELAY_MS = 150;

/**
 * @param {"site" | "file"} mode
 * @param {() => void} [onResult]
 * @returns {import("./host.js").Surroundings}
 */
export function standalone(mode, onResult = () => {}) {
  const write = settled(LINK_DELAY_MS, (/** @type {() => void} */ action) => action());
  return {
    language: chosenLanguage(),
    rememberLanguage,
    setting: (name) => (name === "mode" ? mode : ""),
    fragment: () => location.hash.slice(1),
    setFragment: (fragment) => write(() => history.replaceState(null, "", `#${fragment}`)),
    onChange: (listener) =>
      addEventListener("hashchange", () => {
        // An edit that is still to be written must not replace the link just opened.
        write(() => {});
        listener();
      }),
    result: onResult,
  };
}
