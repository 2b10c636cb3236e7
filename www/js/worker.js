// A Web Worker around the engine. A message with a program starts that; any other gets one reply.
import { default as startApp, engine as appEngine } from "glue:app";
import { default as startWorker, engine as workerEngine } from "glue:worker";

/**
 * @typedef {import("glue:worker").Engine} Engine
 * @typedef {{ name: string, module: WebAssembly.Module, snapshot: string }} Start
 * @typedef {{ request: string, work?: "open" | { task: number } | { answer: object } }} Order As in src/orders.rs.
 */

const IDLE_MS = 20;

/** @type {Promise<Engine> | undefined} */
let started;
/** @type {string | undefined} The request of the first task that it was given. */
let sample;
/** @type {ReturnType<typeof setTimeout> | undefined} */
let rehearsal;

/** Browsers compile a program as it runs. An idle worker gets that done before the user's next edit. */
async function rehearse() {
  try {
    if (sample) (await started)?.rehearse(sample);
  } catch {
    // A crash shows with the next order.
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
  if (typeof data.work === "object" && "task" in data.work) sample ??= data.request;
  try {
    const engine = await /** @type {Promise<Engine>} */ (started);
    // An order without work is for the whole answer.
    const outcome = data.work ? { reply: engine.carry_out(data) } : { json: engine.ask(data.request) };
    self.postMessage({ ...outcome, fellBack: engine.fell_back });
  } catch {
    self.postMessage({ crashed: true });
  }
};
