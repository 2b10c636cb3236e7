// How fast the page answers an edit.
import { median, short } from "./engines.js";

const DONE = '[data-query="value"][data-state="done"]';

/**
 * In the page: from an edit to the frame after its verdict, and to that after the complete answer.
 * @param {{ rate: string, done: string }} edit `done` selects a finished answer.
 * @returns {Promise<{ verdict: number, charts: number }>}
 */
async function timeEdit({ rate, done }) {
  const field = /** @type {HTMLInputElement} */ (document.getElementById("rate"));
  const result = /** @type {Element} */ (document.querySelector(done));
  const value = () => result.querySelector('[data-testid="option-value"]')?.getAttribute("data-value");
  const [old, before] = [value(), performance.now()];
  /** @type {(holds: () => boolean) => Promise<number>} */
  const shown = (holds) =>
    new Promise((resolve) => {
      const observer = new MutationObserver(() => {
        if (!holds()) return;
        observer.disconnect();
        requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - before)));
      });
      observer.observe(result, { attributes: true, subtree: true });
    });
  const [verdict, charts] = [shown(() => value() !== old), shown(() => value() !== old && result.matches(done))];
  field.value = rate;
  field.dispatchEvent(new Event("input", { bubbles: true }));
  return { verdict: await verdict, charts: await charts };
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
    for (let edit = 0; edit < 120; edit++) {
      times.push(await page.evaluate(timeEdit, { rate: (3.9 + (edit % 30) / 100).toFixed(2), done: DONE }));
      // A key may fall at any moment of a frame. With equal pauses, each edit would fall at about the same one.
      await page.waitForTimeout(200 + (edit % 17));
    }
    const check = (await page.getByText(/simulated rate paths give/).textContent()) ?? "";
    const [value, error] = (check.match(/€[\d,.]+\d/g) ?? []).map((amount) => Number(amount.replace(/[€,]/g, "")));
    rows.push({
      "fix, years": years,
      "verdict, median ms": short(median(times.map((time) => time.verdict))),
      "charts, median ms": short(median(times.map((time) => time.charts))),
      "charts, slowest ms": short(Math.max(...times.map((time) => time.charts))),
      "standard error, %": short((100 * error) / value),
      "tasks over 50 ms": (await long.jsonValue()).length,
    });
    await page.close();
  }
  return rows;
}
