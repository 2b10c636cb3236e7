// <prepay-calculator>, for a page of any origin. The calculator runs in a frame, which keeps the
// host's styles out; frame.js is the other end. docs/embedding.md describes the attributes.

const FIELDS = "amount rate fix paid-out repayment initial instalment term balance balance-on lender agreed market-rate long-run switching-cost offer country allowance".split(" ");
const LOOK = "theme accent-color background-color surface-color text-color font radius".split(" ");
const SETTINGS = "lang views locked disclaimer".split(" ");
/** Changing one of these starts the calculator afresh. */
const SOURCES = ["src", "market-data"];
/** How long a loaded frame has to reply before it counts as not being the calculator. */
const PATIENCE_MS = 10_000;

const home = document.currentScript instanceof HTMLScriptElement ? document.currentScript.src : "";

/** @typedef {{ request: string, resolve: (answer: object) => void, reject: (error: Error) => void }} Call */

class PrepayCalculator extends HTMLElement {
  static observedAttributes = [...FIELDS, ...LOOK, ...SETTINGS, ...SOURCES];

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

  constructor() {
    super();
    // A constructed sheet, which a strict Content-Security-Policy allows and a <style> is not.
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(":host { display: block } :host([hidden]) { display: none } iframe { display: block; width: 100%; height: 40rem; border: 0 }");
    this.#root.adoptedStyleSheets = [sheet];
  }

  connectedCallback() {
    this.#start();
  }

  disconnectedCallback() {
    this.#stop();
    // Moving the element disconnects it only for a moment, and then the calls are sent again.
    queueMicrotask(() => this.isConnected || this.#fail(new Error("the calculator was removed from the page")));
  }

  /** @param {string} name */
  attributeChangedCallback(name) {
    if (this.#frame && SOURCES.includes(name)) this.#start();
    else this.#port?.postMessage({ type: "configure", config: this.#config() });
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

  /** @returns {import("./frame.js").Config} */
  #config() {
    const given = (/** @type {string[]} */ names) =>
      Object.fromEntries(names.filter((name) => this.hasAttribute(name)).map((name) => [name.replaceAll("-", "_"), this.getAttribute(name) ?? ""]));
    return { ...given(SETTINGS), fields: given(FIELDS), look: given(LOOK) };
  }

  #stop() {
    this.#port?.close();
    this.#frame?.remove();
    this.#port = this.#frame = undefined;
  }

  #start() {
    this.#stop();
    this.#failure = undefined;
    const frame = (this.#frame = Object.assign(document.createElement("iframe"), { title: this.title || "Prepay" }));
    const folder = this.getAttribute("src")?.replace(/\/?$/, "/") ?? home;
    if (!folder) return this.#fail(new Error("<prepay-calculator> needs a src attribute: the address of the calculator's site"));
    const address = new URL("embed.html", new URL(folder, document.baseURI));
    // In the fragment, which no server sees.
    address.hash = location.origin;
    const snapshot = this.#marketData();
    frame.addEventListener("load", async () => {
      const text = await snapshot;
      if (frame === this.#frame) this.#greet(frame, address.origin, text);
    });
    frame.src = address.href;
    this.#root.append(frame);
  }

  /** @returns {Promise<string | undefined>} Empty if it cannot be had, which the calculator then says. */
  async #marketData() {
    const address = this.getAttribute("market-data");
    return address === null ? undefined : fetch(address, { cache: "no-cache" }).then((response) => response.text(), () => "");
  }

  /**
   * Hands the frame one end of a channel. Only the calculator's origin can receive it, and no
   * other window can write to it or listen in.
   * @param {HTMLIFrameElement} frame
   * @param {string} origin
   * @param {string | undefined} snapshot
   */
  #greet(frame, origin, snapshot) {
    const { port1: port, port2 } = new MessageChannel();
    const silence = setTimeout(() => port === this.#port && this.#fail(new Error(`the calculator at ${origin} does not answer`)), PATIENCE_MS);
    port.onmessage = ({ data }) => {
      clearTimeout(silence);
      if (data.type === "height") frame.style.height = `${Number(data.height)}px`;
      if (data.type === "result") this.dispatchEvent(new CustomEvent("result", { detail: data.detail, bubbles: true }));
      if (data.type === "failed") this.#fail(new Error("the calculator could not be started"));
      if (data.type === "answer") this.#settle(data.id, data.json);
    };
    this.#port?.close();
    this.#port = port;
    frame.contentWindow?.postMessage({ type: "prepay:hello", config: this.#config(), snapshot }, origin, [port2]);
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

  /** @param {Error} error */
  #fail(error) {
    this.#failure = error;
    for (const call of this.#calls.values()) call.reject(error);
    this.#calls.clear();
  }
}

if (!customElements.get("prepay-calculator")) customElements.define("prepay-calculator", PrepayCalculator);
