// Which language the page speaks.

const LANGUAGES = ["de", "en", "nl"];
const KEY = "prepay.language";

/**
 * @param {string | null | undefined} tag As in `de-AT`.
 * @returns {string | undefined}
 */
export function knownLanguage(tag) {
  return LANGUAGES.find((code) => code === tag?.split("-")[0].toLowerCase());
}

/** @returns {string} */
export function browserLanguage() {
  return [...(navigator.languages ?? []), navigator.language].map(knownLanguage).find(Boolean) ?? "en";
}

/** @returns {string | undefined} What the user last switched to. */
export function chosenLanguage() {
  try {
    return knownLanguage(localStorage.getItem(KEY));
  } catch {
    return undefined;
  }
}

/** @param {string} code */
export function rememberLanguage(code) {
  try {
    localStorage.setItem(KEY, code);
  } catch {
    // Storage is blocked: the choice lasts for this visit.
  }
}
