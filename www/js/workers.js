// Starts workers for the pool in src/ui/pool.

const MOST_WORKERS = 6;

/**
 * @typedef {object} Kit What a worker is made from.
 * @property {string} script Its URL.
 * @property {WebAssembly.Module} module Compiled once, for all workers.
 * @property {string} snapshot The market data.
 */

/** @returns {number} */
export function workerCount() {
  return Math.min(Math.max(navigator.hardwareConcurrency || 2, 1), MOST_WORKERS);
}

/**
 * @param {Kit} kit
 * @param {(reply?: { fellBack: boolean, json?: string }) => void} listener Gets each reply, and nothing if the worker dies.
 */
export function spawn({ script, module, snapshot }, listener) {
  /** @type {Worker | undefined} */
  let worker;
  let stopped = false;
  /** @param {Parameters<typeof listener>[0]} [reply] */
  const tell = (reply) => stopped || listener(reply);
  try {
    worker = new Worker(script);
    worker.onmessage = ({ data }) => tell(data.crashed ? undefined : data);
    worker.onerror = worker.onmessageerror = (/** @type {Event} */ event) => {
      event.preventDefault();
      tell();
    };
    worker.postMessage({ module, snapshot });
  } catch {
    setTimeout(() => tell());
  }
  return {
    /** @type {(request: string, task: number) => void} */
    run: (request, task) => worker?.postMessage({ request, task }),
    /** @type {(request: string, sum: Float64Array) => void} */
    answer: (request, sum) => worker?.postMessage({ request, sum }),
    /** @type {(request: string) => void} */
    ask: (request) => worker?.postMessage({ request }),
    stop() {
      stopped = true;
      worker?.terminate();
    },
  };
}
