// Runs before the first paint, and serves the plain first screen until the program replaces it.
import { browserLanguage, chosenLanguage, rememberLanguage } from "./language.js";

const root = document.documentElement;
root.lang = chosenLanguage() ?? browserLanguage();

/** Marks the situation that the address names, and has the others' links keep its loan. */
function followAddress() {
  const [, fields = "v=1"] = /^#(v=1.*)&end$/.exec(location.hash) ?? [];
  const last = (/** @type {string} */ key) => new URLSearchParams(fields).getAll(key).at(-1);
  const view = last("view") ?? "my_loan";
  const current = view === "repay" ? `view=repay&repay_topic=${last("repay_topic") ?? "leave"}` : `view=${view}`;
  for (const link of /** @type {NodeListOf<HTMLAnchorElement>} */ (document.querySelectorAll("#splash nav a"))) {
    link.hash = `${fields}&${link.dataset.keys}&end`;
    link.ariaCurrent = String(link.dataset.keys === current);
  }
}

document.addEventListener("readystatechange", followAddress);
addEventListener("hashchange", followAddress);
addEventListener("click", ({ target }) => {
  if (!(target instanceof HTMLButtonElement && target.closest("#splash"))) return;
  root.lang = target.lang;
  rememberLanguage(target.lang);
});
