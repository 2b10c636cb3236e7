// Which language the page speaks.

const LANGUAGES = ["de", "en"];
const KEY = "prepay.language";

/**
 * The user's last choice, or else the browser's first language that the page has.
 * @returns {string}
 */
export function preferredLanguage() {
  let chosen = "";
  try {
    chosen = localStorage.getItem(KEY) ?? "";
  } catch {
    // Storage is blocked: the browser's language decides.
  }
  const wishes = [chosen, ...(navigator.languages ?? []), navigator.language];
  return wishes.map((tag) => String(tag).slice(0, 2).toLowerCase()).find((code) => LANGUAGES.includes(code)) ?? "en";
}

/** @param {string} code */
export function rememberLanguage(code) {
  try {
    localStorage.setItem(KEY, code);
  } catch {
    // Storage is blocked: the choice lasts for this visit.
  }
}
