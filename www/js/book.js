// <prepay-book>: an adviser's table of loans as a list that can be sorted. It is no part of the page's
// WebAssembly, which every borrower has to download.
import { valueBook } from "./book-run.js";

/**
 * @typedef {import("./book-run.js").Entry} Entry
 * @typedef {{ language: () => string, words: () => Record<string, string>, download: typeof import("./files.js").download }} Host
 */

const COLUMNS = /** @type {const} */ (["id", "action", "value", "trigger_rate_pct", "first_notice", "fix_ends", "instalment", "follow_on_instalment"]);
/** The most urgent first. */
const VERDICTS = [
  ...["notice_given", "settle_notice", "arrange_follow_on", "fix_over", "get_offers", "get_forward_offers", "sign_forward", "ask_lender"],
  ...["switch_later", "wait_for_fix_end", "wait", "no_saving", "not_yet", "keep_to_fix_end", "let_run_out", "keep", "no_option"],
];
/** Those that call for a step today. */
const DUE = VERDICTS.slice(VERDICTS.indexOf("settle_notice"), VERDICTS.indexOf("switch_later"));
const ROWS_AT_ONCE = 100;
const EXAMPLE = "id;amount;rate_pct;paid_out;fixed_years;initial_pct\r\nA-1;300000;4,05;01.12.2016;15;2\r\nA-2;180000;1,4;15.03.2019;10;3\r\n";

/**
 * @param {string} tag
 * @param {Record<string, string | ((event: Event) => void)>} attributes A function listens for the event of that name.
 * @param {(Node | string | false)[]} children
 */
function element(tag, attributes, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "string") made.setAttribute(name, value);
    else made.addEventListener(name, value);
  }
  made.append(...children.filter((child) => child !== false));
  return made;
}

/**
 * Empty cells come last either way, and ties go by value.
 * @param {Entry[]} entries
 * @param {(typeof COLUMNS)[number]} column
 * @param {number} direction
 */
function sorted(entries, column, direction) {
  const { compare } = new Intl.Collator(undefined, { numeric: true });
  const key = (/** @type {Entry} */ entry) => (column === "action" ? VERDICTS.indexOf(entry.verdict?.kind ?? "") : entry[column]);
  return [...entries].sort((one, other) => {
    const [a, b] = [key(one), key(other)];
    const order = a === null || b === null ? Number(a === null) - Number(b === null) : direction * (typeof a === "string" ? compare(a, String(b)) : a - Number(b));
    return order || (other.value ?? 0) - (one.value ?? 0);
  });
}

/**
 * @param {import("./workers.js").Kit} kit
 * @param {Host} host
 */
export function defineBook(kit, host) {
  // Outside the element, so that the list is still there after a look at another view.
  /** @type {import("./book-run.js").Progress | undefined} */
  let progress;
  /** @type {(typeof COLUMNS)[number]} */
  let column = "action";
  let [direction, shown, stop] = [1, ROWS_AT_ONCE, () => {}];
  let source = { name: "", valued: new Date() };

  /** @type {(key: string, ...values: string[]) => string} */
  const say = (key, ...values) => (host.words()[key] ?? "").replace(/\{(\d)\}/g, (_, index) => values[index] ?? "");
  const locale = () => (host.language() === "en" ? "en-GB" : host.language());
  const whole = (/** @type {number} */ number) => Math.round(number).toLocaleString(locale());
  const explain = (/** @type {import("./book-run.js").Refusal} */ { code, values = [] }) => say(`book.refusal.${code}`, ...values) || say(`refusal.${code}`, ...values) || say("refusal.other");
  /** @type {(key: string, click: () => void) => HTMLElement} */
  const button = (key, click) => element("button", { type: "button", id: key, click }, say(key));
  const save = (/** @type {string} */ file_name, /** @type {string} */ text) => host.download({ file_name, media_type: "text/csv", text: `\ufeff${text}` });

  /** @param {Event} event */
  function open(event) {
    const input = /** @type {HTMLInputElement} */ (event.target);
    const file = input.files?.[0];
    if (!file) return;
    const report = (/** @type {typeof progress} */ now) => {
      progress = now;
      draw();
    };
    stop();
    [shown, source] = [ROWS_AT_ONCE, { name: file.name, valued: new Date() }];
    stop = valueBook(kit, file, report);
    report({ slices: [], isDone: false });
  }

  /** @type {(entry: Entry, name: (typeof COLUMNS)[number]) => HTMLElement} */
  function cell(entry, name) {
    const value = entry[name];
    if (name === "id") return element("th", { scope: "row" }, entry.id);
    if (value === null) return element("td", {}, "–");
    if (name === "action") return element("td", {}, say(`advice.${entry.verdict?.is_close ? "close" : entry.verdict?.kind}`));
    if (typeof value === "string") return element("td", {}, new Date(`${value}T12:00`).toLocaleDateString(locale(), { dateStyle: "medium" }));
    return element("td", {}, name === "trigger_rate_pct" ? (Math.floor(100 * value + 1e-6) / 100).toLocaleString(locale(), { minimumFractionDigits: 2 }) : whole(value));
  }

  /** @param {Entry[]} entries */
  function table(entries) {
    const heading = (/** @type {(typeof COLUMNS)[number]} */ name) => {
      const sort = button(`book.${name}`, () => {
        [column, direction] = [name, name === column ? -direction : name === "value" ? -1 : 1];
        draw();
      });
      return element("th", { scope: "col", ...(name === column && { "aria-sort": direction > 0 ? "ascending" : "descending" }) }, sort);
    };
    const rows = sorted(entries, column, direction).slice(0, shown).map((entry) => element("tr", {}, ...COLUMNS.map((name) => cell(entry, name))));
    const made = element("table", {}, element("thead", {}, element("tr", {}, ...COLUMNS.map(heading))), element("tbody", {}, ...rows));
    return element("div", { class: "table", tabindex: "0", role: "group", "aria-label": say("topic.book") }, made);
  }

  /** @returns {(HTMLElement | false)[]} */
  function results() {
    if (!progress) return [];
    const { slices, refusal, isDone } = progress;
    if (refusal) return [element("p", { class: "complaint", role: "alert" }, say("book.refused", explain(refusal)))];
    const all = slices.flatMap((slice) => slice.entries);
    if (!isDone) return [element("p", { class: "aside" }, slices[0] ? say("book.progress", whole(all.length), whole(slices[0].loans)) : say("book.reading"))];
    const [entries, refused, unused] = [all.filter((entry) => !entry.error), all.filter((entry) => entry.error), slices[0].unused_columns];
    const due = entries.filter(({ verdict }) => verdict && !verdict.is_close && DUE.includes(verdict.kind)).length;
    const complaint = (/** @type {Entry} */ { line, id, error }) => element("li", {}, say("book.row", String(line), id, error?.field === "row" ? "" : `, ${error?.field}`, error ? explain(error) : ""));
    const more = () => {
      shown *= 4;
      draw();
    };
    return [
      element("p", { class: "rule", role: "status" }, say("book.totals", whole(entries.length), whole(due), whole(entries.reduce((sum, entry) => sum + (entry.value ?? 0), 0)))),
      refused.length > 0 && element("details", { class: "notice" }, element("summary", {}, say("book.errors", whole(refused.length))), element("ul", {}, ...refused.slice(0, shown).map(complaint))),
      entries.length > 0 && table(entries),
      element("div", { class: "actions" }, Math.max(entries.length, refused.length) > shown && button("book.more", more), button("book.save", () => save(say("book.file"), slices.map((slice) => slice.csv).join("")))),
      element("p", { class: "aside" }, say("book.basis", source.name, source.valued.toLocaleDateString(locale(), { dateStyle: "long" })), unused.length > 0 && ` ${say("book.unused", unused.join(", "))}`),
    ];
  }

  function draw() {
    const [book, focused] = [document.querySelector("prepay-book"), document.activeElement?.id];
    const across = book?.querySelector(".table")?.scrollLeft ?? 0;
    const input = element("input", { type: "file", id: "book.open", accept: ".csv,.tsv,.txt,text/*", class: "unseen", change: open });
    const actions = element("div", { class: "actions" }, element("label", { class: "button" }, say("book.open"), input), button("book.example", () => save(say("book.example_file"), EXAMPLE)));
    book?.replaceChildren(element("section", { class: "card" }, element("h2", {}, say("book.title")), element("p", {}, say("book.intro")), actions, ...results()));
    book?.querySelector(".table")?.scrollTo(across, 0);
    if (focused?.startsWith("book.")) document.getElementById(focused)?.focus();
  }

  new MutationObserver(draw).observe(document.documentElement, { attributeFilter: ["lang"] });
  customElements.define(
    "prepay-book",
    class extends HTMLElement {
      connectedCallback() {
        draw();
      }
    },
  );
}
