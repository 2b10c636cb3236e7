// `prepay book`: its speed, its memory, and how far its values lie from single requests'.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, mkdirSync, openSync, readFileSync, writeFileSync } from "node:fs";
import { short } from "./engines.js";

const PROGRAM = "target/release/prepay";
const { first, rates_pct: rates } = JSON.parse(readFileSync("data/market.json", "utf8")).de_5_to_10y;
const day = (/** @type {number} */ month, /** @type {number} */ number) => new Date(Date.UTC(Number(first.slice(0, 4)), Number(first.slice(5)) - 1 + month, number)).toISOString().slice(0, 10);
const TODAY = day(rates.length, 20);

/**
 * German loans that are still running, at about their month's rate, with fixes of 10 to 30 years.
 * @param {number} index
 */
function loan(index) {
  const fixed_years = [10, 10, 10, 15, 15, 15, 20, 20, 25, 30][index % 10];
  const month = rates.length - 1 - ((index * 7919) % Math.min(12 * fixed_years - 2, 216));
  const rate_pct = Number((rates[month] + (fixed_years - 10) / 25 + ((index * 31) % 61) / 100 - 0.3).toFixed(2));
  return { amount: 80_000 + 1000 * ((index * 613) % 821), rate_pct, paid_out: day(month, 1 + (index % 28)), fixed_years, initial_pct: 1 + (index % 3) };
}

/** @param {number} count */
async function run(count) {
  mkdirSync("target/book", { recursive: true });
  const rows = Array.from({ length: count }, (_, index) => Object.values(loan(index)).join());
  writeFileSync("target/book/in.csv", [Object.keys(loan(0)).join(), ...rows].join("\n"));
  const [out, before] = [openSync("target/book/out.csv", "w"), performance.now()];
  const child = spawn(PROGRAM, ["book", "target/book/in.csv", "--as-of", TODAY], { stdio: ["ignore", out, "ignore"] });
  let kilobytes = 0;
  const watch = process.platform === "linux" && setInterval(() => (kilobytes = Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, "utf8"))?.[1] ?? kilobytes)), 100);
  await once(child, "exit");
  const seconds = (performance.now() - before) / 1000;
  clearInterval(watch || undefined);
  closeSync(out);
  return { loans: count, "loans/s": Math.round(count / seconds), "peak MB": short(kilobytes / 1024) };
}

/** @type {import("./main.js").Part} */
export async function book() {
  const rows = [await run(100_000), await run(10_000)];
  const values = readFileSync("target/book/out.csv", "utf8").split("\n").slice(1, 2001).map((line) => Number(line.split(",")[1]));
  const requests = values.map((_, index) => {
    const { initial_pct, ...rest } = loan(index);
    return JSON.stringify({ version: 3, question: "value", as_of: TODAY, simulation: { paths: 100 }, loan: { ...rest, repayment: { type: "annuity", initial_pct } } });
  });
  const singles = execFileSync(PROGRAM, ["run", "--lines", "-"], { input: requests.join("\n"), encoding: "utf8", maxBuffer: 1 << 29 }).trim().split("\n");
  const gaps = singles.map((line) => JSON.parse(line).optimal_rule.value).map((single, index) => Math.abs(values[index] - single) / Math.max(2, 0.002 * single));
  return [...rows, { loans: gaps.length, "largest gap / tolerance": short(Math.max(...gaps)) }];
}
