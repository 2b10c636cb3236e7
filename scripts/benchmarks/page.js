// How fast the page answers an edit.
import { timeEdit } from "./edit-timer.js";
import { median, short } from "./engines.js";

const DONE = '[data-query="value"][data-state="done"]';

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
      times.push(await page.evaluate(timeEdit, { question: "value", key: "rate", rate: (3.9 + (edit % 30) / 100).toFixed(2) }));
      // A key may fall at any moment of a frame. With equal pauses, each edit would fall at about the same one.
      await page.waitForTimeout(200 + (edit % 17));
    }
    const check = (await page.getByText(/simulated rate paths give/).textContent()) ?? "";
    const [value, error] = (check.match(/€[\d,.]+\d/g) ?? []).map((amount) => Number(amount.replace(/[€,]/g, "")));
    rows.push({
      "fix, years": years,
      "verdict, median ms": short(median(times.map((time) => time.verdict))),
      "charts, median ms": short(median(times.map((time) => time.complete))),
      "charts, slowest ms": short(Math.max(...times.map((time) => time.complete))),
      "standard error, %": short((100 * error) / value),
      "tasks over 50 ms": (await long.jsonValue()).length,
    });
    await page.close();
  }
  return rows;
}
