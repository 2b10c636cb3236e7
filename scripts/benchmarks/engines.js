// The engines under test. Each answers a request on one thread and says how long it took.
import { execFileSync } from "node:child_process";
import { bundle } from "../lib/bundle.js";
import { optimise } from "../lib/optimise.js";

/** @typedef {(request: object) => Promise<{ seconds: number, answer: any, bytes?: number }>} Engine */

/**
 * @param {import("@playwright/test").Browser} browser
 * @param {string} url Any page of the site.
 * @param {boolean} simd
 * @returns {Promise<Engine>}
 */
export async function wasmEngine(browser, url, simd) {
  const glue = simd ? "target/trunk" : "target/scalar/glue";
  const wasm = await optimise(`${glue}/worker_bg.wasm`, "speed");
  const script = await bundle("scripts/benchmarks/worker.js", { glue });
  const page = await browser.newPage();
  await page.goto(`${url}market.json`);
  const send = await page.evaluateHandle((source) => {
    const worker = new Worker(URL.createObjectURL(new Blob([source])));
    return (/** @type {object} */ message) =>
      new Promise((resolve) => {
        worker.onmessage = ({ data }) => resolve(data);
        worker.postMessage(message);
      });
  }, script);
  await send.evaluate((send, text) => send({ wasm: Uint8Array.from(atob(text), (symbol) => symbol.charCodeAt(0)) }), wasm.toString("base64"));
  return async (request) => {
    const { json, ...rest } = await send.evaluate((send, request) => send({ request }), JSON.stringify(request));
    return { ...rest, answer: JSON.parse(json) };
  };
}

/**
 * @param {string} program
 * @param {(string | number)[]} flags
 * @param {string} [input]
 * @returns {{ seconds: number, answer: any }}
 */
export function timed(program, flags, input) {
  const env = { ...process.env, RAYON_NUM_THREADS: "1", OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" };
  const before = performance.now();
  const output = execFileSync(program, flags.map(String), { input, env, maxBuffer: 1 << 26 });
  return { seconds: (performance.now() - before) / 1000, answer: JSON.parse(output.toString()) };
}

/** @type {Engine} Includes starting the process. */
export const nativeEngine = async (request) => timed("target/release/prepay", ["run", "-"], JSON.stringify(request));

/** @type {(script: string, ...flags: (string | number)[]) => any} */
export const python = (script, ...flags) => timed(process.env.PYTHON ?? "python3", [`scripts/benchmarks/${script}`, ...flags]).answer;

/** @type {(values: number[]) => number} */
export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** @type {(values: number[]) => number} */
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** @type {(values: number[]) => number} */
export const variance = (values) => (mean(values.map((value) => (value - mean(values)) ** 2)) * values.length) / (values.length - 1);

/** @type {(value: number) => number} To three digits. */
export const short = (value) => Number(value.toPrecision(3));

/** @param {{ seconds: number, value: number }[]} runs */
export function summary(runs) {
  const values = runs.map((run) => run.value);
  return { seconds: median(runs.map((run) => run.seconds)), value: mean(values), spread: variance(values) };
}
