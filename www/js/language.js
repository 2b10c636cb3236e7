// Which language the page speaks, and where its user is likely to live.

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

/**
 * The code of the country that the browser is set to, in lower case. Bare English names none.
 * @returns {string}
 */
export function browserRegion() {
  try {
    const locale = new Intl.Locale(navigator.language);
    return (locale.language === "en" ? locale : locale.maximize()).region?.toLowerCase() ?? "";
  } catch {
    return "";
  }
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
