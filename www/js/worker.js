// A Web Worker around the engine. A message with a program starts that; any other gets one reply.
import { default as startApp, engine as appEngine } from "glue:app";
import { default as startWorker, engine as workerEngine } from "glue:worker";

/**
 * @typedef {import("glue:worker").Engine} Engine
 * @typedef {{ name: string, module: WebAssembly.Module, snapshot: string }} Start
 * @typedef {{ request: string, opens?: boolean, task?: number, sum?: Float64Array }} Order
 */

const IDLE_MS = 20;

/** @type {Promise<Engine> | undefined} */
let started;
/** @type {Order | undefined} The first task that it was given. */
let sample;
/** @type {ReturnType<typeof setTimeout> | undefined} */
let rehearsal;

/** Browsers compile a program as it runs. An idle worker gets that done before the user's next edit. */
async function rehearse() {
  try {
    const engine = await started;
    if (engine && sample) engine.answer(sample.request, engine.run(sample.request, 0));
  } catch {
    // The request may be one that is refused. A crash shows with the next order.
  }
}

/**
 * @param {Engine} engine
 * @param {Order} order A job to open, a task to run, sums to turn into an answer, or else a request to answer whole.
 * @returns {object}
 */
function carryOut(engine, { request, opens, task, sum }) {
  try {
    if (opens) return { tasks: engine.tasks(request), json: engine.verdict(request) };
    if (task !== undefined) return { tally: engine.run(request, task) };
    if (sum) return { json: engine.answer(request, sum) };
    return { json: engine.ask(request) };
  } catch (thrown) {
    // The engine throws refusals as JSON text. Anything else is a crash.
    if (typeof thrown === "string") return { refusal: thrown };
    throw thrown;
  }
}

self.onmessage = async (/** @type {MessageEvent<Start | Order>} */ { data }) => {
  if ("module" in data) {
    const [start, engine] = data.name === "app" ? [startApp, appEngine] : [startWorker, workerEngine];
    started = start({ module_or_path: data.module }).then(() => engine(data.snapshot));
    rehearsal = setTimeout(rehearse, IDLE_MS);
    return;
  }
  clearTimeout(rehearsal);
  if (data.task !== undefined) sample ??= data;
  try {
    const engine = await /** @type {Promise<Engine>} */ (started);
    self.postMessage({ ...carryOut(engine, data), fellBack: engine.fell_back });
  } catch {
    self.postMessage({ crashed: true });
  }
};
