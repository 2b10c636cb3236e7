// The page as a visitor gets it: its weight, and how fast it answers an edit.
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { median, short } from "./engines.js";

const DONE = '[data-query="value"][data-state="done"]';

/** @type {import("./main.js").Part} */
export async function download(browser, url) {
  const context = await browser.newContext({ locale: "de-DE", serviceWorkers: "block" });
  const files = new Set(["index.html"]);
  context.on("request", (request) => request.url().startsWith(url) && files.add(request.url().slice(url.length) || "index.html"));
  // The complete program is asked for once the first result is in. Holding it back shows that.
  await context.route("**/worker.wasm", () => {});
  const page = await context.newPage();
  await page.goto(url);
  await page.waitForSelector(DONE);
  const rows = [...files].filter((file) => !file.endsWith("worker.wasm")).map((file) => ({ file: file.split("/").at(-1), "KB gzipped": gzipSync(readFileSync(`dist/${file}`)).length / 1000 }));
  await context.close();
  return [...rows, { file: "all", "KB gzipped": Math.round(rows.reduce((sum, row) => sum + row["KB gzipped"], 0)) }];
}

/**
 * In the page: from an edit to the frame after the complete answer.
 * @param {[string, string]} edit The new rate, and the selector of a finished answer.
 * @returns {Promise<number>}
 */
function timeEdit([rate, done]) {
  const field = /** @type {HTMLInputElement} */ (document.getElementById("rate"));
  const result = /** @type {Element} */ (document.querySelector(done));
  const before = performance.now();
  field.value = rate;
  field.dispatchEvent(new Event("input", { bubbles: true }));
  return new Promise((resolve) => {
    const observer = new MutationObserver(() => {
      if (!result.matches(done)) return;
      observer.disconnect();
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - before)));
    });
    observer.observe(result, { attributes: true });
  });
}

/** @type {import("./main.js").Part} */
export async function edits(browser, url) {
  const rows = [];
  for (const years of [15, 20, 30, 40]) {
    const page = await browser.newPage({ locale: "en-GB" });
    await page.goto(`${url}#v=1&fix=${years}&initial=1&end`);
    await page.waitForSelector(DONE);
    await page.waitForTimeout(1000);
    const long = await page.evaluateHandle(() => {
      const durations = /** @type {number[]} */ ([]);
      new PerformanceObserver((list) => durations.push(...list.getEntries().map((task) => task.duration))).observe({ type: "longtask" });
      return durations;
    });
    const times = [];
    for (let edit = 0; edit < 30; edit++) {
      times.push(await page.evaluate(timeEdit, /** @type {[string, string]} */ ([(3.9 + edit / 100).toFixed(2), DONE])));
      await page.waitForTimeout(200);
    }
    const check = (await page.getByText(/simulated rate paths give/).textContent()) ?? "";
    const [value, error] = (check.match(/€[\d,.]+\d/g) ?? []).map((amount) => Number(amount.replace(/[€,]/g, "")));
    rows.push({
      "fix, years": years,
      "median, ms": short(median(times)),
      "slowest, ms": short(Math.max(...times)),
      "standard error, %": short((100 * error) / value),
      "tasks over 50 ms": (await long.jsonValue()).length,
    });
    await page.close();
  }
  return rows;
}
