// The calculator's side of <prepay-calculator>; embed.js is the other end.
import { portal_fields as portalFields } from "glue:app";
import { boot } from "./boot.js";
import { knownLanguage } from "./language.js";
import { printedHeight } from "./paper.js";
import { withRateSheet } from "./rate-sheet.js";
import { settled } from "./timing.js";
import { answerer } from "./workers.js";

/**
 * @typedef {object} Settings What the element sends: its attributes and properties.
 * @property {{ attributes: Record<string, string>, loan: unknown, offers: unknown }} given What is to fill the form.
 * @property {boolean} [savesFiles] Whether the element downloads files for the frame.
 * @property {Record<string, string>} look
 * @property {string} [lang]
 * @property {string} [views]
 * @property {string} [locked]
 * @property {string} [disclaimer]
 *
 * @typedef {object} Filling What the program makes of `given`.
 * @property {Fields} fields Those that the attributes fill.
 * @property {Fields} [loan]
 * @property {Fields} [offers]
 * @property {{ field: string, message: string }} [fault] Why the portal's input cannot be shown.
 *
 * @typedef {object} Entries What is on the form.
 * @property {string} link
 * @property {Fields} names The fields that no link holds.
 * @property {Filling} filling What the portal had given by then.
 *
 * @typedef {Record<string, string | undefined>} Fields Texts by their keys in a link. Undefined puts a field back to its default.
 */

const PAPER_DELAY_MS = 500;

/**
 * @typedef {{ field: string, message: string }} Fault
 * @typedef {{ config: Settings, entries?: Entries, snapshot?: string, rateSheet?: string }} Hello
 */

/**
 * What to report if the market data cannot be read.
 * @param {Hello} hello
 * @returns {Fault}
 */
function dataFault({ snapshot, rateSheet }) {
  if (rateSheet === undefined) return { field: "market-data", message: "the market data could not be read" };
  return snapshot === undefined ? { field: "rate-sheet", message: "the rate sheet cannot be used: check that rates_pct holds pairs of whole years and percent, such as [10, 3.7], and that its date is not in the future" } : { field: "market-data", message: "the market data or the rate sheet could not be read" };
}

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
 * @param {Filling} before
 * @param {Filling} now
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
 * @param {Settings} config
 * @param {Filling} filling
 */
function locked({ locked = "" }, { loan = {}, offers = {} }) {
  const filled = (/** @type {Fields} */ fields) => Object.keys(fields).filter((key) => fields[key]);
  return locked.split(/[\s,]+/).flatMap((name) => (name === "loan" ? filled(loan) : name === "offers" ? filled(offers) : name)).join(" ");
}

/**
 * Answers `calculate` calls in turn, on a worker apart from the page's own.
 * @param {import("./workers.js").Kit} kit
 * @param {Fault} noData
 * @returns {(request: string) => Promise<string | undefined>}
 */
function calculator(kit, noData) {
  const { ask } = answerer(kit);
  // Quietly answering from other data than the portal's would be a wrong answer.
  return (request) => ask(request).then((reply) => (reply?.fellBack ? JSON.stringify({ error: noData }) : reply?.json));
}

/**
 * Tells the portal of each result, and once of each reason why there is none.
 * @param {(message: object) => void} tell
 * @param {boolean} hasOwnData
 * @param {Fault} noData
 */
function reporter(tell, hasOwnData, noData) {
  let [last, lacksData] = ["", false];
  /** @type {(kind: string, field: string, message: string) => void} */
  const problem = (kind, field, message) => {
    const said = [kind, field, message].join();
    if (said !== last && !lacksData) tell({ type: "failure", detail: { kind, field, message } });
    last = said;
  };
  return {
    problem,
    /** @type {(request: string, answer: string) => void} */
    result(json, answer) {
      const request = JSON.parse(json);
      if (!lacksData) tell({ type: "result", detail: { question: request?.question, request, answer: JSON.parse(answer) } });
      last = "";
    },
    fellBack() {
      if (hasOwnData) problem("failed", noData.field, noData.message);
      lacksData = hasOwnData;
    },
  };
}

/**
 * @param {import("./boot.js").Source} source
 * @param {MessagePort} port
 * @param {Hello} hello
 */
async function serve(source, port, hello) {
  const { entries, snapshot, rateSheet } = hello;
  let { config } = hello;
  const names = entries?.names ?? {};
  let link = withFields(entries?.link ?? "", names);
  let filling = entries?.filling ?? { fields: {} };
  /** @type {Settings | undefined} The settings that the link has been brought up to. */
  let applied;
  // Only the program can read what the portal gives, so this waits until the program asks for the link.
  const currentLink = () => {
    if (applied === config) return link;
    const now = /** @type {Filling} */ (portalFields(config.given));
    [link, filling, applied] = [withFields(link, changes(filling, now)), now, config];
    if (now.fault) port.postMessage({ type: "failure", detail: { kind: "invalid", ...now.fault } });
    return link;
  };
  // No result can be for input that is at fault.
  const tell = (/** @type {object} */ message) => void (filling.fault || port.postMessage(message));
  let changed = () => {};
  const keep = () => port.postMessage({ type: "entries", entries: { link, names, filling } });
  addEventListener("input", ({ target }) => {
    if (target instanceof HTMLInputElement && target.closest(".unlinked")) names[target.id] = target.value;
    keep();
  });
  dress(config.look);
  const measurePaper = settled(PAPER_DELAY_MS, () => port.postMessage({ type: "paper", height: printedHeight() }));
  new MutationObserver(() => measurePaper(undefined)).observe(document.body, { subtree: true, childList: true, attributeFilter: ["open"] });
  new ResizeObserver(() => port.postMessage({ type: "height", height: Math.ceil(document.body.getBoundingClientRect().height) })).observe(document.body);
  port.postMessage({ type: "ready" });

  const data = snapshot === undefined ? source.snapshot : async () => snapshot;
  const country = () => hello.config.given.attributes.country?.trim().toLowerCase() || "de";
  const kit = await boot(
    { ...source, snapshot: rateSheet === undefined ? data : async () => withRateSheet(await data(), rateSheet, country()) },
    {
      language: knownLanguage(config.lang),
      rememberLanguage() {},
      setting: (name) => ({ ...Object(config), mode: "embed", lang: knownLanguage(config.lang), locked: locked(config, filling) })[name] ?? "",
      fragment: currentLink,
      setFragment(fragment) {
        link = fragment;
        keep();
      },
      onChange: (listener) => (changed = listener),
      ...reporter(tell, (snapshot ?? rateSheet) !== undefined, dataFault(hello)),
      ...(config.savesFiles && { download: (file) => port.postMessage({ type: "file", file }) }),
    },
  );
  if (!kit) return port.postMessage({ type: "failed" });

  const calculate = calculator(kit, dataFault(hello));
  port.onmessage = async ({ data }) => {
    if (data.type === "calculate") return port.postMessage({ type: "answer", id: data.id, json: await calculate(data.request) });
    config = data.config;
    currentLink();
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
