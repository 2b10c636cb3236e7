// A link that is opened on a slow line: what it downloads, and how long a first and a later visit take.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { serve } from "../lib/serve.js";
import { median, short } from "./engines.js";

const LOAN = "v=1&amount=250000&rate=3.9&fix=15&paid_out=2024-03-15&initial=2";
/** The borrower's views, each with a link to it. */
export const LINKS = {
  "My loan": `${LOAN}&end`,
  "My loan, fix ending": "v=1&amount=250000&rate=1.5&fix=10&paid_out=2018-03-15&initial=2&end",
  "Compare offers": `${LOAN}&view=compare&end`,
  "Sell or leave early": `${LOAN}&view=repay&repay_topic=leave&end`,
  "Spare money": `${LOAN}&view=repay&repay_topic=spare&end`,
};
const VERDICT = '.verdict [data-testid="verdict"]';
const RANGE = '[data-query="robustness"][data-state="done"]';
const VISITS = 5;
/** 1.6 Mbit/s, and 150 ms a round trip. */
const SLOW_LINE = { offline: false, latency: 150, downloadThroughput: 200_000, uploadThroughput: 90_000 };

/** @type {(file: string) => number} A file's KB as a server sends it: its Brotli copy, or else gzipped. */
const sent = (file) => (existsSync(`${file}.br`) ? readFileSync(`${file}.br`) : gzipSync(readFileSync(file))).length / 1000;

/**
 * The compressed KB of each file that a link's verdict needs. German has the longest words.
 * @param {import("@playwright/test").Browser} browser
 * @param {string} url
 * @param {string} link
 * @returns {Promise<Record<string, number>>}
 */
export async function weights(browser, url, link) {
  const context = await browser.newContext({ locale: "de-DE", serviceWorkers: "block" });
  const files = new Set(["index.html"]);
  context.on("request", (request) => request.url().startsWith(url) && files.add(request.url().slice(url.length) || "index.html"));
  // The complete program is fetched once there is a verdict. Holding it back shows that none waits for it.
  await context.route("**/worker.wasm", () => {});
  const page = await context.newPage();
  await page.goto(`${url}#${link}`);
  await page.waitForSelector(VERDICT);
  await context.close();
  const needed = [...files].filter((file) => !file.endsWith("worker.wasm"));
  return Object.fromEntries(needed.map((file) => [file.split("/").at(-1), sent(`dist/${file}`)]));
}

/** @type {import("./main.js").Part} */
export async function download(browser, url) {
  const folder = `dist/assets/${readdirSync("dist/assets")[0]}`;
  const rows = [];
  for (const [view, link] of Object.entries(LINKS)) {
    const files = await weights(browser, url, link);
    const needed = Object.values(files).reduce((sum, size) => sum + size);
    rows.push({ view, "KB compressed": short(needed), "of which app.wasm": short(files["app.wasm"]), "with worker.wasm": short(needed + sent(`${folder}/worker.wasm`)) });
  }
  return rows;
}

/**
 * Opens an address, and gives the seconds until its first screen and until each of the `marks` is there.
 * @param {import("@playwright/test").Page} page
 * @param {string} address
 * @param {{ marks: string[], line?: typeof SLOW_LINE, slowdown?: number }} conditions Chromium slows the main thread alone.
 * @returns {Promise<number[]>}
 */
async function visit(page, address, { marks, line, slowdown = 1 }) {
  const session = await page.context().newCDPSession(page);
  await session.send("Network.enable");
  if (line) await session.send("Network.emulateNetworkConditions", line);
  await session.send("Emulation.setCPUThrottlingRate", { rate: slowdown });
  // The last run's processes are still ending, and this one's starting.
  await page.waitForTimeout(1000);
  await page.goto(address, { waitUntil: "commit" });
  /** @type {import("@playwright/test").JSHandle[]} */
  const times = [await page.waitForFunction(() => performance.getEntriesByName("first-contentful-paint")[0]?.startTime)];
  for (const mark of marks) times.push(await page.waitForFunction((mark) => document.querySelector(mark) && performance.now(), mark));
  const seconds = await Promise.all(times.map(async (time) => Number(await time.jsonValue()) / 1000));
  await page.close();
  return seconds;
}

/** @type {(view: string, open: () => Promise<number[]>) => Promise<object>} The medians of several visits. */
async function medians(view, open) {
  /** @type {number[][]} */
  const visits = [];
  while (visits.length < VISITS) visits.push(await open());
  const [screen, verdict, range = ""] = visits[0].map((_, mark) => short(median(visits.map((seconds) => seconds[mark]))));
  return { view, "first screen, s": screen, "verdict, s": verdict, "range, s": range };
}

/** @type {import("./main.js").Part} With an empty cache. */
export async function first(browser) {
  const site = await serve("dist", { isTuned: true });
  /** @type {(link: string, slowdown?: number) => () => Promise<number[]>} */
  const open = (link, slowdown) => async () => {
    const marks = link === LINKS["My loan"] ? [VERDICT, RANGE] : [VERDICT];
    return visit(await browser.newPage({ locale: "de-DE", serviceWorkers: "block" }), `${site.url}#${link}`, { marks, line: SLOW_LINE, slowdown });
  };
  const rows = [];
  for (const [view, link] of Object.entries(LINKS)) rows.push(await medians(view, open(link)));
  rows.push(await medians("My loan, processor slowed four times", open(LINKS["My loan"], 4)));
  site.close();
  return rows;
}

/** @type {import("./main.js").Part} With the site stored. The server adds the round trip, since the service worker's requests escape the emulated line. */
export async function returning(browser) {
  const site = await serve("dist", { isTuned: true, delayMs: SLOW_LINE.latency });
  const [context, address] = [await browser.newContext({ locale: "de-DE" }), `${site.url}#${LINKS["My loan"]}`];
  const page = await context.newPage();
  await page.goto(address);
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  await page.close();
  const open = (/** @type {number} */ slowdown) => async () => visit(await context.newPage(), address, { marks: [VERDICT, RANGE], slowdown });
  const rows = [await medians("My loan", open(1)), await medians("My loan, processor slowed four times", open(4))];
  site.close();
  return rows;
}
