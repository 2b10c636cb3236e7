// A link opened with an empty cache: what it downloads, and how long that takes on a slow line.
import { existsSync, readFileSync } from "node:fs";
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
  const rows = [];
  for (const [view, link] of Object.entries(LINKS)) {
    const files = await weights(browser, url, link);
    rows.push({ view, "KB compressed": short(Object.values(files).reduce((sum, size) => sum + size)), "of which app.wasm": short(files["app.wasm"]) });
  }
  return rows;
}

/** @type {import("./main.js").Part} At 1.6 Mbit/s, and 150 ms a round trip. */
export async function first(browser) {
  const site = await serve("dist", { isTuned: true });
  const rows = [];
  for (const [view, link] of Object.entries(LINKS)) {
    const marks = link === LINKS["My loan"] ? [VERDICT, '[data-query="robustness"][data-state="done"]'] : [VERDICT];
    const seconds = marks.map(() => /** @type {number[]} */ ([]));
    const painted = [];
    for (let run = 0; run < 5; run++) {
      const page = await browser.newPage({ locale: "de-DE", serviceWorkers: "block" });
      const session = await page.context().newCDPSession(page);
      await session.send("Network.enable");
      await session.send("Network.emulateNetworkConditions", SLOW_LINE);
      // The last run's processes are still ending, and this one's starting.
      await page.waitForTimeout(1000);
      await page.goto(`${site.url}#${link}`, { waitUntil: "commit" });
      const paint = await page.waitForFunction(() => performance.getEntriesByName("first-contentful-paint")[0]?.startTime);
      painted.push(Number(await paint.jsonValue()) / 1000);
      for (const [index, mark] of marks.entries()) {
        const seen = await page.waitForFunction((mark) => document.querySelector(mark) && performance.now(), mark);
        seconds[index].push(Number(await seen.jsonValue()) / 1000);
      }
      await page.close();
    }
    const [verdict, range] = seconds.map((times) => short(median(times)));
    rows.push({ view, "first screen, s": short(median(painted)), "verdict, s": verdict, "range, s": range ?? "" });
  }
  site.close();
  return rows;
}
