// The first screen as plain HTML, in every language. The program replaces it with the same markup, so nothing moves.
import { readFileSync } from "node:fs";
import { escape } from "./html.js";

const LANGUAGES = { de: "Deutsch", en: "English", nl: "Nederlands" };
/** The borrower's situations, each with its keys in a link. */
const SITUATIONS = {
  my_loan: "view=my_loan",
  fix_end: "view=fix_end",
  compare: "view=compare",
  leave: "view=repay&repay_topic=leave",
  spare: "view=repay&repay_topic=spare",
};

/** @type {(code: string) => Record<string, string>} */
const wordsOf = (code) => JSON.parse(readFileSync(`www/i18n/${code}.json`, "utf8"));

/**
 * @param {string} code
 * @param {boolean} isEmbedded A portal says what the page is, and chooses its tabs.
 * @returns {string}
 */
function inLanguage(code, isEmbedded) {
  const words = wordsOf(code);
  const say = (/** @type {string} */ key) => escape(words[key]).replace(/\*(.+?)\*/g, "<strong>$1</strong>");
  const buttons = Object.entries(LANGUAGES).map(([other, name]) => `<button type="button" lang="${other}" aria-pressed="${other === code}">${name}</button>`);
  const links = Object.entries(SITUATIONS).map(([name, keys]) => `<a href="#${escape(`v=1&${keys}&end`)}" data-keys="${escape(keys)}">${say(`view.${name}`)}</a>`);
  const header = `<header><h1><a href="#">${say("title")}</a></h1><div class="languages" role="group" aria-label="${say("language")}">${buttons.join("")}</div></header>`;
  const welcome = `<p class="intro">${say("intro")}</p><nav class="tabs" aria-label="${say("views")}">${links.join("")}</nav>`;
  const status = [
    `<p class="aside" data-when="loading" hidden>${say("status.loading")}</p>`,
    ...["unsupported", "failed"].map((when) => `<p class="notice" data-when="${when}" role="alert" hidden>${say(`status.${when}`)}</p>`),
    ...(code === "en" ? Object.keys(LANGUAGES) : []).map((other) => `<noscript><p class="notice" lang="${other}">${escape(wordsOf(other)["status.no_script"])}</p></noscript>`),
  ];
  return `<div class="page" lang="${code}">${isEmbedded ? "" : header}<main>${isEmbedded ? "" : welcome}${status.join("")}</main></div>`;
}

/**
 * The page's template with its first screen. The style sheet shows the language that `www/js/welcome.js` chooses.
 * @param {string} template
 * @param {{ isEmbedded?: boolean }} [options]
 * @returns {string}
 */
export function withWelcome(template, { isEmbedded = false } = {}) {
  const languages = Object.keys(LANGUAGES).map((code) => inLanguage(code, isEmbedded));
  return template.replace("<!-- welcome -->", () => `<div id="splash">${languages.join("")}</div>`);
}
