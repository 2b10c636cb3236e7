// Allowances and the penalty-free premium, in one wasm worker.
import { readFileSync } from "node:fs";
import { median, python, short, summary, wasmEngine } from "./engines.js";

const SEEDS = 40;

/** @type {import("./main.js").Part} The whole answer: fair rates, prices by N, value and boundary. */
export async function allowance(browser, url) {
  const engine = await wasmEngine(browser, url, true);
  const annuity = { type: "annuity", term_years: 30 };
  /** @type {[string, object, object][]} */
  const loans = [
    ["interest-only", { repayment: { type: "interest_only" } }, {}],
    ["annuity, term kept", { repayment: annuity, after_extra: "keep_term" }, {}],
    ["annuity, instalment kept", { repayment: annuity }, {}],
    ["annuity with section 489", { repayment: annuity }, { pct: 5, with_de_489: true }],
  ];
  const rows = [];
  for (const [name, loan, right] of loans) {
    const request = { question: "allowance", as_of: "2027-01-01", loan: { amount: 300000, rate_pct: 4.2, paid_out: "2027-01-01", fixed_years: 30, ...loan }, right: { pct: 10, ...right } };
    const times = [];
    for (let run = 0; run < 9; run++) times.push((await engine(request)).seconds);
    rows.push({ "30-year fix": name, ms: short(1000 * median(times)) });
  }
  return rows;
}

/** @type {import("./main.js").Part} */
export async function premium(browser, url) {
  const engine = await wasmEngine(browser, url, true);
  const base = JSON.parse(readFileSync("tests/cases/premium.json", "utf8"))[2].request;
  /** @type {Record<string, { seconds: number, value: number }[]>} */
  const runs = { "NumPy, 32768 paths": python("premium.py", 32768, SEEDS) };
  for (const paths of [2048, 32768, 262144]) {
    const own = (runs[`wasm worker, ${paths} paths`] = /** @type {{ seconds: number, value: number }[]} */ ([]));
    for (let seed = 0; seed < SEEDS; seed++) {
      const { seconds, answer } = await engine({ ...base, simulation: { paths, seed } });
      own.push({ seconds, value: answer.fair_premium_bp });
    }
  }
  const rows = Object.entries(runs).map(([name, found]) => ({ name, ...summary(found) }));
  return rows.map(({ name, seconds, value, spread }) => ({
    engine: name,
    seconds: short(seconds),
    "premium, bp": Number(value.toFixed(2)),
    "deviation across seeds, bp": short(Math.sqrt(spread)),
    "speed at equal precision / NumPy": short((rows[0].seconds * rows[0].spread) / (seconds * spread)),
  }));
}
