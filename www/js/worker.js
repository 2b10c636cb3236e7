// A Web Worker around the engine. A message with a program starts that; any other gets one reply.
import * as starter from "glue:starter";
import * as complete from "glue:worker";

/**
 * @typedef {import("glue:worker").Engine} Engine
 * @typedef {{ name: string, module: WebAssembly.Module, snapshot: string }} Start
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
    const glue = data.name === "starter" ? starter : complete;
    started = glue.default({ module_or_path: data.module }).then(() => glue.engine(data.snapshot));
    return;
  }
  try {
    const engine = await /** @type {Promise<Engine>} */ (started);
    self.postMessage({ ...carryOut(engine, data), fellBack: engine.fell_back });
  } catch {
    self.postMessage({ crashed: true });
  }
};
