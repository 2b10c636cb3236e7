// A Web Worker around the engine. The first message starts it; each later one gets one reply.
import start, { Engine } from "glue:worker";

/**
 * @typedef {{ module: WebAssembly.Module, snapshot: string }} Start
 * @typedef {{ request: string, task?: number, sum?: Float64Array }} Order
 */

/** @type {Promise<Engine> | undefined} */
let started;

/**
 * @param {Engine} engine
 * @param {Order} order A task to run, sums to turn into an answer, or else a request to answer whole.
 * @returns {object}
 */
function carryOut(engine, { request, task, sum }) {
  try {
    if (task !== undefined) return { tasks: engine.tasks(request), tally: engine.run(request, task) };
    if (sum) return { answer: JSON.parse(engine.answer(request, sum)) };
    return { json: engine.ask(request) };
  } catch (thrown) {
    // The engine throws refusals as JSON text. Anything else is a crash.
    if (typeof thrown === "string") return JSON.parse(thrown);
    throw thrown;
  }
}

self.onmessage = async (/** @type {MessageEvent<Start | Order>} */ { data }) => {
  if ("module" in data) {
    started = start({ module_or_path: data.module }).then(() => new Engine(data.snapshot));
    return;
  }
  try {
    const engine = await /** @type {Promise<Engine>} */ (started);
    self.postMessage({ ...carryOut(engine, data), fellBack: engine.fell_back });
  } catch {
    self.postMessage({ crashed: true });
  }
};
