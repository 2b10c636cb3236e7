// How fast the heaviest kinds of request are answered: those of a country in which the next loan has a right too.
import { execFileSync } from "node:child_process";
import { timeEdit } from "./edit-timer.js";
import { median, short } from "./engines.js";

const EDITS = 20;

/** @type {(count: number, fields: (index: number) => object) => object} The fields of a loan's parts, as a link holds them. */
const parts = (count, fields) => {
  const ofPart = (/** @type {number} */ index) => Object.entries({ paid_out: "2024-03-15", repayment: "term", term: 30, ...fields(index) }).map(([key, value]) => [index ? `part${index + 1}_${key}` : key, value]);
  return { parts: count, ...Object.fromEntries(Array.from({ length: count }, (_, index) => ofPart(index)).flat()) };
};

const PACKAGES = [[10, 20], [10, 30], [20, 30], [5, 15]].flatMap(([fix, second_fix], index) =>
  Object.entries({ fix, rate: 3.7 + fix / 50, second_fix, second_rate: 3.7 + second_fix / 50, second_amount: 150000 }).map(([key, value]) => [`offer${index + 1}_${key}`, short(value)]),
);

/** A case's name, its question, the field that is edited, and its link's fields. */
const CASES = /** @type {const} */ ([
  ["one loan", "value", "rate", parts(1, () => ({ amount: 350000, rate: 4.2, fix: 20 }))],
  ["three parts", "value", "rate", parts(3, (index) => ({ amount: 130000, rate: [4.2, 4.6, 3.9][index], fix: [20, 30, 10][index], repayment: ["term", "linear", "interest_only"][index] }))],
  ["six parts of 40 years", "value", "rate", parts(6, (index) => ({ amount: 60000 + 5000 * index, rate: short(4.2 + ((index + 2) % 6 - 2) / 5), fix: 40, term: 40 }))],
  ["four packages of two", "compare", "offer1_rate", { view: "compare", amount: 360000, offer_count: 4, ...Object.fromEntries(PACKAGES) }],
]);

/** @type {import("./main.js").Part} */
export async function dutch(browser, url) {
  const rows = [];
  for (const [name, question, key, fields] of CASES) {
    const page = await browser.newPage({ locale: "en-GB" });
    await page.goto(`${url}#v=1&country=nl&${Object.entries(fields).map((pair) => pair.join("=")).join("&")}&end`);
    await page.waitForSelector(`[data-query="${question}"][data-state="done"]`, { timeout: 120_000 });
    await page.waitForTimeout(3000);
    const times = [];
    for (let edit = 0; edit < EDITS; edit++) {
      times.push(await page.evaluate(timeEdit, { question, key, rate: (4.21 + edit / 100).toFixed(2), texts: [".verdict .answer", "table"] }));
      await page.waitForTimeout(100 + (edit % 17));
    }
    rows.push({ case: name, "verdict, median ms": short(median(times.map((time) => time.verdict))), "complete, median ms": short(median(times.map((time) => time.complete))) });
    await page.close();
  }
  return rows;
}

/** @type {import("./main.js").Part} Four packages of six, with 24 different fixes of up to 40 years, on the command line. */
export async function slowest() {
  const part = (/** @type {number} */ index) => ({ amount: 60000, rate_pct: short(4.5 - index / 100), fixed_years: 40 - (13 * index) / 12 });
  const offers = [0, 1, 2, 3].map((offer) => ({ parts: [0, 1, 2, 3, 4, 5].map((index) => part(6 * offer + index)) }));
  const loan = { amount: 360000, rate_pct: 4.2, paid_out: "2026-12-01", fixed_years: 40, repayment: { type: "annuity", term_years: 40 } };
  const saver = { borrower: { tax_relief_pct: 37, yearly_budget: 3000 }, assumptions: { moving_pct: 2 } };
  return ["de", "nl", "it"].map((country) => {
    const [plain, full] = [{}, saver].map((more) => {
      const before = performance.now();
      execFileSync(process.env.PREPAY ?? "target/release/prepay", ["run", "-"], { input: JSON.stringify({ version: 3, question: "compare", as_of: "2026-12-01", country, loan, offers, ...more }) });
      return short((performance.now() - before) / 1000);
    });
    return { country, seconds: plain, "with tax relief, spare money and moving": full };
  });
}
