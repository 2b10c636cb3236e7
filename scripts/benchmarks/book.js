// `prepay book`: its speed, its memory, and how far its values lie from single requests'.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, mkdirSync, openSync, readFileSync, writeFileSync } from "node:fs";
import { short } from "./engines.js";

const PROGRAM = "target/release/prepay";
const COMPARED = 1000;
const { first, rates_pct: rates } = JSON.parse(readFileSync("data/market.json", "utf8")).de_5_to_10y;
const day = (/** @type {number} */ month, /** @type {number} */ number) => new Date(Date.UTC(Number(first.slice(0, 4)), Number(first.slice(5)) - 1 + month, number)).toISOString().slice(0, 10);
const TODAY = day(rates.length, 20);

/**
 * Loans that are still running, at about their month's German rate, with fixes of 10 to 30 years.
 * @param {number} index
 */
function loan(index) {
  const fixed_years = [10, 10, 10, 15, 15, 15, 20, 20, 25, 30][index % 10];
  const month = rates.length - 1 - ((index * 7919) % Math.min(12 * fixed_years - 2, 216));
  const rate_pct = Number((rates[month] + (fixed_years - 10) / 25 + ((index * 31) % 61) / 100 - 0.3).toFixed(2));
  return { amount: 80_000 + 1000 * ((index * 613) % 821), rate_pct, paid_out: day(month, 1 + (index % 28)), fixed_years, initial_pct: 1 + (index % 3) };
}

/** @type {(country: string, count: number) => Promise<{ rate: number, row: object }>} */
async function run(country, count) {
  mkdirSync("target/book", { recursive: true });
  const rows = Array.from({ length: count }, (_, index) => [country, ...Object.values(loan(index))].join());
  writeFileSync("target/book/in.csv", [["country", ...Object.keys(loan(0))].join(), ...rows].join("\n"));
  const [out, before] = [openSync("target/book/out.csv", "w"), performance.now()];
  const child = spawn(PROGRAM, ["book", "target/book/in.csv", "--as-of", TODAY], { stdio: ["ignore", out, "ignore"] });
  let kilobytes = 0;
  const watch = process.platform === "linux" && setInterval(() => (kilobytes = Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, "utf8"))?.[1] ?? kilobytes)), 100);
  await once(child, "exit");
  const rate = Math.round((1000 * count) / (performance.now() - before));
  clearInterval(watch || undefined);
  closeSync(out);
  return { rate, row: { country, loans: count, "loans/s": rate, "peak MB": short(kilobytes / 1024) } };
}

/** @param {string} country How far the first rows of the last book lie from single requests. */
function gaps(country) {
  const [headings, ...rows] = readFileSync("target/book/out.csv", "utf8").split("\n").slice(0, COMPARED + 1).map((line) => line.split(","));
  const requests = rows.map((_, index) => {
    const { initial_pct, ...rest } = loan(index);
    return JSON.stringify({ version: 3, question: "value", as_of: TODAY, country, simulation: { paths: 100 }, loan: { ...rest, repayment: { type: "annuity", initial_pct } } });
  });
  const answers = execFileSync(PROGRAM, ["run", "--lines", "-"], { input: requests.join("\n"), encoding: "utf8", maxBuffer: 1 << 29 });
  const singles = answers.trim().split("\n").map((line) => JSON.parse(line).optimal_rule);
  /** @type {(index: number, heading: string) => number} */
  const cell = (index, heading) => Number.parseFloat(rows[index][headings.indexOf(heading)]);
  const ofValues = singles.map(({ value }, index) => Math.abs(cell(index, "value") - value) / Math.max(2, 0.002 * value));
  const ofTriggers = singles.map(({ triggers }, index) => Math.abs(cell(index, "trigger_rate_pct") - (triggers[0]?.rate_pct ?? NaN)));
  return { "value: largest gap / tolerance": short(Math.max(...ofValues)), "trigger: largest gap, points": short(Math.max(...ofTriggers.filter(Number.isFinite))) };
}

/** @type {import("./main.js").Part} The same loans in three countries. */
export async function book() {
  const rows = [(await run("de", 100_000)).row];
  let german;
  for (const country of ["de", "fr", "nl"]) {
    const { rate, row } = await run(country, 10_000);
    german ??= rate;
    rows.push({ ...row, "times slower": short(german / rate), ...gaps(country) });
  }
  return rows;
}
