// The threshold sweep: speed, precision and scaling.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { median, nativeEngine, python, short, summary, timed, wasmEngine } from "./engines.js";

const CASE = JSON.parse(readFileSync("tests/cases/value.json", "utf8"))[0].request;
const PATHS = 262144;
const SEEDS = 60;
const SEEDS_A_TURN = 10;

/** @type {(paths: number, seed: number) => object} */
const request = (paths, seed) => ({ ...CASE, simulation: { paths, seed } });

/** @type {import("./main.js").Part} */
export async function speed(browser, url) {
  const engines = { "wasm worker": await wasmEngine(browser, url, true), "wasm without SIMD": await wasmEngine(browser, url, false), native: nativeEngine };
  /** @type {Record<string, { seconds: number, value: number }[]>} */
  const runs = Object.fromEntries(["Numba", "NumPy", ...Object.keys(engines)].map((name) => [name, []]));
  // In turns, so that a machine whose speed drifts favours none.
  for (let first = 0; first < SEEDS; first += SEEDS_A_TURN) {
    for (const name of ["NumPy", "Numba"]) runs[name].push(...python("sweep.py", name.toLowerCase(), PATHS, first, SEEDS_A_TURN));
    for (const [name, engine] of Object.entries(engines)) {
      await engine(request(PATHS, SEEDS));
      for (let seed = first; seed < first + SEEDS_A_TURN; seed++) {
        const { seconds, answer } = await engine(request(PATHS, seed));
        runs[name].push({ seconds, value: answer.threshold_rule.value });
      }
    }
  }
  const numba = summary(runs.Numba);
  return Object.keys(runs).map((engine) => {
    const { seconds, value, spread } = summary(runs[engine]);
    return {
      engine,
      "million paths/s": short(PATHS / seconds / 1e6),
      "speed / Numba": short(numba.seconds / seconds),
      value: Number(value.toFixed(2)),
      "deviation across seeds": short(Math.sqrt(spread)),
      "efficiency / Numba": short((numba.seconds * numba.spread) / (seconds * spread)),
    };
  });
}

/** @type {import("./main.js").Part} */
export async function coverage(browser, url) {
  const engine = await wasmEngine(browser, url, true);
  const rows = [];
  for (const paths of [1024, 32768, 262144]) {
    const seeds = paths > 1e5 ? 200 : 1000;
    let covered = 0;
    for (let seed = 0; seed < seeds; seed++) {
      const rule = (await engine(request(paths, seed))).answer.optimal_rule;
      covered += Number(Math.abs(rule.simulated_value - rule.value) <= 1.96 * rule.std_error);
    }
    rows.push({ paths, seeds, "intervals that cover the grid, %": short((100 * covered) / seeds) });
  }
  return rows;
}

/** @type {import("./main.js").Part} */
export async function scaling(browser, url) {
  const engine = await wasmEngine(browser, url, true);
  await engine(request(PATHS, 1));
  const rows = [];
  for (const paths of [1e6, 1e7, 1e8]) {
    const { seconds, bytes = 0 } = await engine(request(paths, 1));
    rows.push({ paths, seconds: short(seconds), "wasm memory, MB": short(bytes / 1e6) });
  }
  return rows;
}

/** @type {import("./main.js").Part} The paper's size, on made-up quotes and curves: the time does not depend on their being real. */
export async function study(browser, url) {
  const LOANS = 5114;
  const month = (/** @type {number} */ index) => new Date(Date.UTC(2011, 5 + (index % 81), 28)).toISOString().slice(0, 10);
  const rates = Array.from({ length: LOANS }, (_, index) => 4 - (index % 81) / 30 + (index % 7) / 10);
  const folder = mkdtempSync(join(tmpdir(), "prepay-"));
  writeFileSync(join(folder, "curve.csv"), ["date,beta0,beta1,beta2,beta3,tau1,tau2", ...rates.slice(0, 81).map((_, index) => `${month(index)},2.5,-2.5,-2,1,2,9`)].join("\n"));
  writeFileSync(join(folder, "pairs.csv"), rates.map((rate, index) => `${month(index)},${rate.toFixed(2)},${(rate + 0.47).toFixed(2)}`).join("\n"));
  const native = timed("target/release/prepay", ["study", "--curves", folder, "--pairs", join(folder, "pairs.csv"), "--paths", 1000]);
  rmSync(folder, { recursive: true });

  const engine = await wasmEngine(browser, url, true);
  let seconds = 0;
  for (const [seed, rate] of rates.entries()) {
    const changes = { loan: { ...CASE.loan, rate_pct: rate + 0.47 }, market: { ...CASE.market, mortgage_rate_pct: rate } };
    seconds += (await engine({ ...request(1000, seed), ...changes })).seconds;
  }
  return [
    { work: "native, prepay study", loans: native.answer.loans, seconds: short(native.seconds) },
    { work: "wasm worker, with each loan's optimal rule", loans: LOANS, seconds: short(seconds) },
  ];
}

/** @type {import("./main.js").Part} The grid against QuantLib, on the amortising Bermudan option that both can value. */
export async function grid(browser, url) {
  const { request } = JSON.parse(readFileSync("tests/cases/advice.json", "utf8"))[0];
  /** @type {{ points: number, seconds: number, value: number }[]} */
  const peers = python("bermudan.py");
  const engine = await wasmEngine(browser, url, true);
  const runs = [];
  for (let run = 0; run < 21; run++) runs.push(await engine({ ...request, simulation: { paths: 100 } }));
  const [seconds, limit] = [median(runs.map((run) => run.seconds)), peers[peers.length - 1].value];
  /** @type {(engine: string, own: { seconds: number, value: number }) => object} */
  const row = (engine, own) => ({ engine, ms: short(1000 * own.seconds), value: Number(own.value.toFixed(2)), "from QuantLib's finest": short(own.value - limit), "time / ours": short(own.seconds / seconds) });
  return [row("wasm worker", { seconds, value: runs[0].answer.optimal_rule.value }), ...peers.map((peer) => row(`QuantLib, ${peer.points} points`, peer))];
}
