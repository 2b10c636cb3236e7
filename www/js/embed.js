// <prepay-calculator>, for a page of any origin. The calculator runs in a frame, which keeps the
// host's styles out; frame.js is the other end. docs/embedding.md describes the attributes.
import { followLayout } from "./attention.js";
import { VERSION } from "build:release";
import { fetchTwice } from "./fetch.js";
import { download } from "./files.js";

/** Each fills the field of the same name. */
const ATTRIBUTES = "amount rate fix paid-out repayment initial instalment term balance balance-on lender agreed country allowance market-rate long-run switching-cost offer".split(" ");
const LOOK = "theme accent-color background-color surface-color text-color font radius".split(" ");
const SETTINGS = "lang views locked disclaimer".split(" ");
/** Changing one of these starts the calculator afresh. */
const SOURCES = ["src", "market-data", "rate-sheet"];
/** Each is also an attribute that holds JSON. */
const PROPERTIES = /** @type {const} */ (["loan", "offers"]);
/** How long the frame has to reply before it counts as not being the calculator: in all, and once it has loaded. */
const PATIENCE_MS = { start: 60_000, loaded: 10_000 };

const FRAME_STYLE = { display: "block", width: "100%", height: "40rem", border: "0" };
/** On paper a frame cannot be broken, and would leave the sheet before it blank. The box around it can. */
const STYLE = `:host { display: block } :host([hidden]) { display: none }
  @media print { .paper { position: relative; height: var(--height) } .paper iframe { position: absolute; height: var(--height) !important } }`;

// A server that renders the portal has no document, and may import this file all the same.
const isBrowser = typeof HTMLElement === "function" && typeof customElements === "object";
const home = isBrowser && document.currentScript instanceof HTMLScriptElement ? document.currentScript.src : "";

/**
 * @typedef {{ request: string, resolve: (answer: object) => void, reject: (error: Error) => void }} Call
 * @typedef {import("./frame.js").Settings} Settings
 */

/**
 * A copy that can be sent to the frame, which a framework's proxy or a function cannot. What no loan can hold becomes NaN.
 * @param {unknown} value
 * @param {number} [depth] How far to follow it, since it may contain itself.
 * @returns {unknown}
 */
function plain(value, depth = 6) {
  if (value == null || ["string", "number", "boolean"].includes(typeof value)) return value;
  if (typeof value !== "object" || depth === 0) return NaN;
  if (Array.isArray(value)) return Array.from(value, (item) => plain(item, depth - 1));
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, plain(item, depth - 1)]));
}

class PrepayCalculator extends (isBrowser ? HTMLElement : /** @type {typeof HTMLElement} */ (/** @type {unknown} */ (Object))) {
  static observedAttributes = [...ATTRIBUTES, ...LOOK, ...SETTINGS, ...SOURCES, ...PROPERTIES, "title"];

  /** @type {HTMLIFrameElement | undefined} */
  #frame;
  /** @type {MessagePort | undefined} */
  #port;
  /** @type {Error | undefined} */
  #failure;
  /** @type {Map<number, Call>} */
  #calls = new Map();
  #lastCall = 0;
  #root = this.attachShadow({ mode: "open" });
  #box = this.#root.appendChild(document.createElement("div"));
  /** @type {{ loan?: unknown, offers?: unknown }} */
  #given = {};
  /** @type {import("./frame.js").Entries | undefined} Moving an element reloads its frame, which then gets these back. */
  #entries;
  #isConfiguring = false;

  constructor() {
    super();
    // A browser without constructed sheets cannot run the calculator either, and needs the frame only to say so.
    if (!this.#root.adoptedStyleSheets) return;
    // A constructed sheet, which a strict Content-Security-Policy allows and a <style> is not.
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(STYLE);
    this.#root.adoptedStyleSheets = [sheet];
  }

  get version() {
    return VERSION;
  }

  get loan() {
    return this.#given.loan;
  }

  set loan(loan) {
    this.#given.loan = loan;
    this.#configure();
  }

  get offers() {
    return this.#given.offers;
  }

  set offers(offers) {
    this.#given.offers = offers;
    this.#configure();
  }

  connectedCallback() {
    // A property that was set before the element was defined hides its accessor.
    for (const name of PROPERTIES.filter((name) => Object.keys(this).includes(name))) {
      this.#given[name] = this[name];
      delete this[name];
    }
    this.#start();
  }

  connectedMoveCallback() {}

  disconnectedCallback() {
    this.#stop();
    // Moving the element disconnects it only for a moment, and then the calls are sent again.
    queueMicrotask(() => this.isConnected || this.#reject(new Error("the calculator was removed from the page")));
  }

  /** @type {(name: string, before: string | null, now: string | null) => void} */
  attributeChangedCallback(name, before, now) {
    if (before === now) return;
    if (name === "loan" || name === "offers") this[name] = now;
    else if (name === "title") this.#frame?.setAttribute("title", now || "Prepay");
    else if (!SOURCES.includes(name)) this.#configure();
    else if (this.#frame) {
      this.#entries = undefined;
      this.#start();
    }
  }

  /**
   * @param {object} request
   * @returns {Promise<object>}
   */
  calculate(request) {
    return new Promise((resolve, reject) => {
      if (this.#failure) throw this.#failure;
      const call = { request: JSON.stringify(request ?? null), resolve, reject };
      this.#calls.set(++this.#lastCall, call);
      this.#port?.postMessage({ type: "calculate", id: this.#lastCall, request: call.request });
    });
  }

  /** Attributes that are set one after another take effect together. */
  #configure() {
    if (this.#isConfiguring) return;
    this.#isConfiguring = true;
    queueMicrotask(() => {
      this.#isConfiguring = false;
      this.#port?.postMessage({ type: "configure", config: this.#config() });
    });
  }

  /** @returns {Settings} */
  #config() {
    const attributes = (/** @type {string[]} */ names) =>
      Object.fromEntries(names.filter((name) => this.hasAttribute(name)).map((name) => [name.replaceAll("-", "_"), this.getAttribute(name) ?? ""]));
    const given = { attributes: attributes(ATTRIBUTES), loan: plain(this.#given.loan), offers: plain(this.#given.offers) };
    return { ...attributes(SETTINGS), look: attributes(LOOK), savesFiles: true, given };
  }

  /** @type {(type: "result" | "failure", detail: object) => void} */
  #tell(type, detail) {
    this.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true }));
  }

  #stop() {
    this.#port?.close();
    this.#frame?.remove();
    this.#port = this.#frame = undefined;
  }

  /** @param {boolean} [isLastTry] One dropped download stops a frame, and a user cannot reload it. So it gets a second try. */
  #start(isLastTry = false) {
    this.#stop();
    this.#failure = undefined;
    const frame = (this.#frame = Object.assign(document.createElement("iframe"), { title: this.title || "Prepay" }));
    Object.assign(frame.style, FRAME_STYLE);
    const fail = (/** @type {string} */ message) => frame === this.#frame && this.#fail("src", message);
    let address;
    try {
      const folder = this.getAttribute("src")?.replace(/\/?$/, "/") ?? new URL(home);
      address = new URL("embed.html", new URL(folder, document.baseURI));
    } catch {
      // Later, so that a listener added right after the element still hears it.
      return void setTimeout(fail, 0, "<prepay-calculator> needs a src attribute: the address of the calculator's site");
    }
    // In the fragment, which no server sees.
    address.hash = location.origin;
    const { origin } = address;
    const snapshot = this.#marketData();
    const giveUp = (/** @type {string} */ message) => (isLastTry ? fail(message) : frame === this.#frame && this.#start(true));
    const wait = (/** @type {number} */ ms) => setTimeout(giveUp, ms, `the calculator at ${origin} does not answer`);
    let silence = wait(PATIENCE_MS.start);
    frame.addEventListener("load", async () => {
      const text = await snapshot;
      clearTimeout(silence);
      if (frame !== this.#frame) return;
      silence = wait(PATIENCE_MS.loaded);
      this.#greet(frame, origin, text, (type) => {
        clearTimeout(silence);
        if (type === "failed") giveUp("the calculator could not be started");
      });
    });
    frame.src = address.href;
    this.#box.append(frame);
  }

  /** @returns {Promise<string | undefined>} Empty if it cannot be had, which the calculator then says. */
  async #marketData() {
    const address = this.getAttribute("market-data");
    return address === null ? undefined : fetchTwice(address, { cache: "no-cache" }).then((response) => response.text()).catch(() => "");
  }

  /**
   * Hands the frame one end of a channel. Only the calculator's origin can receive it, and no
   * other window can write to it or listen in.
   * @param {HTMLIFrameElement} frame
   * @param {string} origin
   * @param {string | undefined} snapshot
   * @param {(type: string) => void} onReply
   */
  #greet(frame, origin, snapshot, onReply) {
    const { port1: port, port2 } = new MessageChannel();
    const fit = followLayout(frame);
    port.onmessage = ({ data }) => {
      onReply(data.type);
      if (data.type === "ready") this.#failure = undefined;
      if (data.type === "height") fit(data);
      if (data.type === "paper") {
        this.#box.className = "paper";
        this.#box.style.setProperty("--height", `${Number(data.height)}px`);
      }
      if (data.type === "entries") this.#entries = data.entries;
      if (data.type === "result" || data.type === "failure") this.#tell(data.type, data.detail);
      if (data.type === "answer") this.#settle(data.id, data.json);
      // WebKit holds a frame's downloads against the portal's `frame-src`.
      if (data.type === "file") download(data.file);
    };
    this.#port?.close();
    this.#port = port;
    frame.contentWindow?.postMessage({ type: "prepay:hello", config: this.#config(), entries: this.#entries, snapshot, rateSheet: this.getAttribute("rate-sheet") ?? undefined }, origin, [port2]);
    for (const [id, { request }] of this.#calls) port.postMessage({ type: "calculate", id, request });
  }

  /**
   * @param {number} id
   * @param {string | undefined} json
   */
  #settle(id, json) {
    const call = this.#calls.get(id);
    this.#calls.delete(id);
    const answer = json ? JSON.parse(json) : { error: { message: "the calculation stopped unexpectedly" } };
    if (answer.error) call?.reject(Object.assign(new Error(answer.error.message), answer.error));
    else call?.resolve(answer);
  }

  /** @type {(field: string, message: string) => void} */
  #fail(field, message) {
    this.#reject(new Error(message));
    this.#tell("failure", { kind: "failed", field, message });
  }

  /** @param {Error} error */
  #reject(error) {
    this.#failure = error;
    for (const call of this.#calls.values()) call.reject(error);
    this.#calls.clear();
  }
}

if (isBrowser && !customElements.get("prepay-calculator")) customElements.define("prepay-calculator", PrepayCalculator);
