// The calculator's side of <prepay-calculator>; embed.js is the other end.
import { boot } from "./boot.js";
import { knownLanguage } from "./language.js";
import { printedHeight } from "./paper.js";
import { settled } from "./timing.js";
import { answerer } from "./workers.js";

/**
 * @typedef {object} Config The element's attributes.
 * @property {Fields} fields
 * @property {Fields} [loan]
 * @property {Fields} [offers]
 * @property {boolean} [savesFiles] Whether the element downloads files for the frame.
 * @property {Record<string, string>} look
 * @property {string} [lang]
 * @property {string} [views]
 * @property {string} [locked]
 * @property {string} [disclaimer]
 *
 * @typedef {object} Entries What is on the form.
 * @property {string} link
 * @property {Fields} names The fields that no link holds.
 * @property {Config} config The one that they have been brought up to.
 *
 * @typedef {import("./embed-fields.js").Fields} Fields
 */

const PAPER_DELAY_MS = 500;
const NO_DATA = { field: "market-data", message: "the market data could not be read" };

/** An attribute, the style sheet's variable for it, and a property that takes the same values. */
const LOOK = [
  ["accent_color", "--accent", "color"],
  ["background_color", "--background", "color"],
  ["surface_color", "--surface", "color"],
  ["text_color", "--text", "color"],
  ["font", "--font", "font-family"],
  ["radius", "--radius", "border-top-left-radius"],
];

/** @param {Record<string, string>} look */
function dress(look) {
  const root = document.documentElement;
  // Portals are light unless they say otherwise.
  root.dataset.theme = ["dark", "auto"].includes(look.theme) ? look.theme : "light";
  for (const [attribute, variable, property] of LOOK) {
    const value = /^\d+$/.test(look[attribute]) ? `${look[attribute]}px` : (look[attribute] ?? "");
    root.style.setProperty(variable, CSS.supports(property, value) ? value : "");
  }
}

/**
 * The link with these fields set, or back at their example where the text is undefined.
 * @param {string} link
 * @param {Fields} changes
 * @returns {string}
 */
function withFields(link, changes) {
  const keeps = (/** @type {string} */ key) => !Object.hasOwn(changes, key);
  const pairs = link.split("&").slice(1, -1).map((part) => part.split("="));
  const kept = pairs.filter(([key]) => keeps(key)).map(([key, text]) => `${key}=${key === "examples" ? text.split(".").filter(keeps).join(".") : text}`);
  const added = Object.entries(changes).flatMap(([key, text]) => (text === undefined ? [] : `${key}=${encodeURIComponent(text)}`));
  return ["v=1", ...kept, ...added, "end"].join("&");
}

/**
 * The fields that replace what the user typed: those whose attribute has changed, and all of another loan or other offers.
 * @param {Omit<Config, "look">} before
 * @param {Config} now
 * @returns {Fields}
 */
function changes(before, now) {
  const replaced = (/** @type {"loan" | "offers"} */ name) => (JSON.stringify(before[name]) === JSON.stringify(now[name]) ? [] : Object.keys({ ...before[name], ...now[name] }));
  const changed = Object.keys({ ...before.fields, ...now.fields }).filter((key) => before.fields[key] !== now.fields[key]);
  const fields = { ...now.loan, ...now.offers, ...now.fields };
  return Object.fromEntries([...replaced("loan"), ...replaced("offers"), ...changed].map((key) => [key, fields[key]]));
}

/**
 * `locked`, with `loan` and `offers` standing for all the fields that those properties fill.
 * @param {Config} config
 */
function locked({ locked = "", loan = {}, offers = {} }) {
  const filled = (/** @type {Fields} */ fields) => Object.keys(fields).filter((key) => fields[key]);
  return locked.split(/[\s,]+/).flatMap((name) => (name === "loan" ? filled(loan) : name === "offers" ? filled(offers) : name)).join(" ");
}

/**
 * Answers `calculate` calls in turn, on a worker apart from the page's own.
 * @param {import("./workers.js").Kit} kit
 * @returns {(request: string) => Promise<string | undefined>}
 */
function calculator(kit) {
  const { ask } = answerer(kit);
  // Quietly answering from other data than the portal's would be a wrong answer.
  return (request) => ask(request).then((reply) => (reply?.fellBack ? JSON.stringify({ error: NO_DATA }) : reply?.json));
}

/**
 * Tells the portal of each result, and once of each reason why there is none.
 * @param {MessagePort} port
 * @param {boolean} hasOwnData
 */
function reporter(port, hasOwnData) {
  let [last, lacksData] = ["", false];
  /** @type {(kind: string, field: string, message: string) => void} */
  const problem = (kind, field, message) => {
    const said = [kind, field, message].join();
    if (said !== last && !lacksData) port.postMessage({ type: "failure", detail: { kind, field, message } });
    last = said;
  };
  return {
    problem,
    /** @type {(request: string, answer: string) => void} */
    result(json, answer) {
      const request = JSON.parse(json);
      if (!lacksData) port.postMessage({ type: "result", detail: { question: request?.question, request, answer: JSON.parse(answer) } });
      last = "";
    },
    fellBack() {
      if (hasOwnData) problem("failed", NO_DATA.field, NO_DATA.message);
      lacksData = hasOwnData;
    },
  };
}

/**
 * @param {import("./boot.js").Source} source
 * @param {MessagePort} port
 * @param {{ config: Config, entries?: Entries, snapshot?: string }} hello
 */
async function serve(source, port, { config, entries, snapshot }) {
  const names = entries?.names ?? {};
  let link = withFields(entries?.link ?? "", { ...names, ...changes(entries?.config ?? { fields: {} }, config) });
  let changed = () => {};
  const keep = () => port.postMessage({ type: "entries", entries: { link, names, config } });
  addEventListener("input", ({ target }) => {
    if (target instanceof HTMLInputElement && target.closest(".unlinked")) names[target.id] = target.value;
    keep();
  });
  dress(config.look);
  const measurePaper = settled(PAPER_DELAY_MS, () => port.postMessage({ type: "paper", height: printedHeight() }));
  new MutationObserver(() => measurePaper(undefined)).observe(document.body, { subtree: true, childList: true, attributeFilter: ["open"] });
  new ResizeObserver(() => port.postMessage({ type: "height", height: Math.ceil(document.body.getBoundingClientRect().height) })).observe(document.body);
  port.postMessage({ type: "ready" });

  const kit = await boot(
    { ...source, snapshot: snapshot === undefined ? source.snapshot : async () => snapshot },
    {
      language: knownLanguage(config.lang),
      rememberLanguage() {},
      setting: (name) => ({ ...Object(config), mode: "embed", lang: knownLanguage(config.lang), locked: locked(config) })[name] ?? "",
      fragment: () => link,
      setFragment(fragment) {
        link = fragment;
        keep();
      },
      onChange: (listener) => (changed = listener),
      ...reporter(port, snapshot !== undefined),
      ...(config.savesFiles && { download: (file) => port.postMessage({ type: "file", file }) }),
    },
  );
  if (!kit) return port.postMessage({ type: "failed" });

  const calculate = calculator(kit);
  port.onmessage = async ({ data }) => {
    if (data.type === "calculate") return port.postMessage({ type: "answer", id: data.id, json: await calculate(data.request) });
    link = withFields(link, changes(config, data.config));
    config = data.config;
    keep();
    dress(config.look);
    changed();
  };
}

/**
 * Waits for the page that made this frame, whose origin is in the fragment, and serves it alone.
 * @param {import("./boot.js").Source} source
 */
export function awaitPortal(source) {
  const origin = location.hash.slice(1);
  addEventListener("message", function greet(event) {
    if (event.source !== parent || event.origin !== origin || event.data?.type !== "prepay:hello" || !event.ports[0]) return;
    removeEventListener("message", greet);
    serve(source, event.ports[0], event.data);
  });
}
