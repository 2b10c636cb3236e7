// The calculator's side of <prepay-calculator>; embed.js is the other end.
import { portal_fields as portalFields } from "glue:app";
import { reportLayout } from "./attention.js";
import { boot } from "./boot.js";
import { knownLanguage } from "./language.js";
import { dress } from "./look.js";
import { printedHeight } from "./paper.js";
import { withRateSheet } from "./rate-sheet.js";
import { reporter } from "./reporter.js";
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
 * @property {Fields} [defaults] Those that count unless an attribute fills them.
 * @property {Fault} [fault] Why the portal's input cannot be shown.
 * @property {Fault[]} [misspelt] The settings that are partly ignored.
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

/**
 * The link with these fields set, or back at their example where the text is undefined.
 * @param {string} link
 * @param {Fields} changes
 * @returns {string}
 */
function withFields(link, changes) {
  const keeps = (/** @type {string} */ key) => !Object.keys(changes).includes(key);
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
  const [were, are] = [before, now].map(({ defaults, fields }) => ({ ...defaults, ...fields }));
  const changed = Object.keys({ ...were, ...are }).filter((key) => were[key] !== are[key]);
  const fields = { ...now.loan, ...now.offers, ...are };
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
  const report = reporter((message) => port.postMessage(message), (snapshot ?? rateSheet) === undefined ? undefined : dataFault(hello));
  // Only the program can read what the portal gives, so this waits until the program asks for the link.
  const currentLink = () => {
    if (applied === config) return link;
    const now = /** @type {Filling} */ (portalFields({ ...config.given, locked: config.locked, views: config.views }));
    const before = link;
    [link, filling, applied] = [withFields(link, changes(filling, now)), now, config];
    report.input(now.fault, [...(now.misspelt ?? []), ...dress(config.look)], link === before);
    return link;
  };
  let changed = () => {};
  const keep = () => port.postMessage({ type: "entries", entries: { link, names, filling } });
  addEventListener("input", ({ target }) => {
    if (target instanceof HTMLInputElement && target.closest(".unlinked")) names[target.id] = target.value;
    keep();
  });
  dress(config.look);
  const measurePaper = settled(PAPER_DELAY_MS, () => port.postMessage({ type: "paper", height: printedHeight() }));
  new MutationObserver(() => measurePaper(undefined)).observe(document.body, { subtree: true, childList: true, attributeFilter: ["open"] });
  reportLayout((layout) => port.postMessage({ type: "height", ...layout }));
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
      ...report.fromPage,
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
