// The surroundings of the page when it has the window to itself.
import { holdStill } from "./attention.js";
import { browserRegion, chosenLanguage, rememberLanguage } from "./language.js";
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
  // The history's entries for one loan share a mark, which tells a step between views from another link.
  let mark = history.state?.mark ?? Math.random();
  let [onChange, onStep] = [() => {}, () => {}];
  history.replaceState({ mark }, "");
  holdStill();
  addEventListener("popstate", () => {
    // An edit that is still to be written must not replace the entry just opened.
    write(() => {});
    if (history.state?.mark === mark) return onStep();
    mark = history.state?.mark ?? Math.random();
    history.replaceState({ mark }, "");
    onChange();
  });
  /** @param {string} fragment */
  function pushFragment(fragment) {
    write(() => {});
    history.pushState({ mark }, "", `#${fragment}`);
  }
  return {
    language: chosenLanguage(),
    rememberLanguage,
    setting: (name) => (name === "mode" ? mode : name === "region" ? browserRegion() : ""),
    fragment: () => location.hash.slice(1),
    setFragment: (fragment) => write(() => history.replaceState({ mark }, "", `#${fragment}`)),
    pushFragment,
    pushLoan(fragment) {
      mark = Math.random();
      pushFragment(fragment);
    },
    onChange: (listener) => (onChange = listener),
    onStep: (listener) => (onStep = listener),
    result: onResult,
  };
}
