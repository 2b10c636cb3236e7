// The calculator's side of <prepay-calculator>; embed.js is the other end.
import { boot } from "./boot.js";
import { knownLanguage } from "./language.js";
import { spawn } from "./workers.js";

/**
 * @typedef {object} Config The element's attributes.
 * @property {Record<string, string>} fields
 * @property {Record<string, string>} look
 * @property {string} [lang]
 * @property {string} [views]
 * @property {string} [locked]
 * @property {string} [disclaimer]
 */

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
 * @param {[string, string | undefined][]} changes
 * @returns {string}
 */
function withFields(link, changes) {
  const kept = link.split("&").slice(1, -1).filter((part) => !changes.some(([key]) => part.startsWith(`${key}=`)));
  const added = changes.flatMap(([key, text]) => (text === undefined ? [] : `${key}=${encodeURIComponent(text)}`));
  return ["v=1", ...kept, ...added, "end"].join("&");
}

/**
 * Answers `calculate` calls in turn, on a worker apart from the page's own.
 * @param {import("./workers.js").Kit} kit
 * @returns {(request: string) => Promise<string | undefined>}
 */
function calculator(kit) {
  /** @type {ReturnType<typeof spawn> | undefined} */
  let worker;
  /** @type {(json?: string) => void} */
  let deliver;
  /** @type {Promise<string | undefined>} */
  let last = Promise.resolve("");
  /** @type {(request: string) => Promise<string | undefined>} */
  const ask = (request) =>
    new Promise((resolve) => {
      deliver = resolve;
      worker ??= spawn(kit, (reply) => {
        if (!reply) worker = void worker?.stop();
        // Quietly answering from other data than the portal's would be a wrong answer.
        deliver(reply?.fellBack ? '{"error":{"field":"market-data","message":"the market data could not be read"}}' : reply?.json);
      });
      worker.ask(request);
    });
  return (request) => (last = last.then(kit.complete).then((isReady) => (isReady ? ask(request) : undefined)));
}

/**
 * @param {import("./boot.js").Source} source
 * @param {MessagePort} port
 * @param {{ config: Config, snapshot?: string }} hello
 */
async function serve(source, port, { config, snapshot }) {
  let link = withFields("", Object.entries(config.fields));
  let changed = () => {};
  dress(config.look);
  new ResizeObserver(() => port.postMessage({ type: "height", height: Math.ceil(document.body.getBoundingClientRect().height) })).observe(document.body);
  port.postMessage({ type: "ready" });

  const kit = await boot(
    { ...source, snapshot: snapshot === undefined ? source.snapshot : async () => snapshot },
    {
      language: knownLanguage(config.lang),
      rememberLanguage() {},
      setting: (name) => (name === "mode" ? "embed" : name === "lang" ? knownLanguage(config.lang) : Object(config)[name]) ?? "",
      fragment: () => link,
      setFragment: (fragment) => (link = fragment),
      onChange: (listener) => (changed = listener),
      result: (request, answer) => port.postMessage({ type: "result", detail: { request: JSON.parse(request), answer } }),
    },
  );
  if (!kit) return port.postMessage({ type: "failed" });

  const calculate = calculator(kit);
  port.onmessage = async ({ data }) => {
    if (data.type === "calculate") return port.postMessage({ type: "answer", id: data.id, json: await calculate(data.request) });
    // Only fields whose attribute has changed replace what the user typed.
    const [before, now] = [config.fields, /** @type {Config} */ (data.config).fields];
    link = withFields(link, Object.keys({ ...before, ...now }).filter((key) => before[key] !== now[key]).map((key) => [key, now[key]]));
    config = data.config;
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
