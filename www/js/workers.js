// Starts workers for the pool in src/ui/pool.

const MOST_WORKERS = 6;
/** Where a server forbids caching, each worker downloads its script. */
const EARLY_WORKERS = 2;

/**
 * @typedef {object} Kit What a worker is made from.
 * @property {string} script Its URL.
 * @property {Worker[]} spare Those that were started ahead of need.
 * @property {{ name: string, module: WebAssembly.Module }} program Compiled once, for all workers: first the page's own.
 * @property {() => Promise<boolean>} complete Replaces that by the program with every question, if it can be had.
 * @property {string} snapshot The market data.
 */

/** @returns {number} */
export function workerCount() {
  return Math.min(Math.max(navigator.hardwareConcurrency || 2, 1), MOST_WORKERS);
}

/**
 * Starts the first workers at once, so that their script arrives while the program does.
 * @param {string} script
 * @returns {Pick<Kit, "script" | "spare">}
 */
export function headStart(script) {
  /** @type {Worker[]} */
  const spare = [];
  try {
    while (spare.length < Math.min(workerCount(), EARLY_WORKERS)) spare.push(new Worker(script));
  } catch {
    // The pool finds that out for itself, and says so.
  }
  for (const worker of spare) worker.onerror = () => void spare.splice(0);
  return { script, spare };
}

/** @type {Map<Worker, Kit["program"]>} */
const running = new Map();

/** @type {(kit: Kit) => void} */
export const supplyAll = (kit) => [...kit.spare, ...running.keys()].forEach((worker) => supply(worker, kit));

/** @type {(worker: Worker, kit: Kit) => void} Hands a worker the newest program, unless it has that. */
function supply(worker, { program, snapshot }) {
  if (running.get(worker) !== program) worker.postMessage({ ...program, snapshot });
  running.set(worker, program);
}

/**
 * @param {Kit} kit
 * @param {(reply?: { fellBack: boolean, reply?: object, json?: string }) => void} listener Gets each reply, and nothing if the worker dies.
 */
export function spawn(kit, listener) {
  /** @type {Worker | undefined} */
  let worker;
  let stopped = false;
  /** @param {Parameters<typeof listener>[0]} [reply] */
  const tell = (reply) => stopped || listener(reply);
  try {
    worker = kit.spare.shift() ?? new Worker(kit.script);
    worker.onmessage = ({ data }) => tell(data.crashed ? undefined : data);
    worker.onerror = worker.onmessageerror = (/** @type {Event} */ event) => {
      event.preventDefault();
      tell();
    };
  } catch {
    setTimeout(() => tell());
  }
  /** @param {object} order */
  const send = (order) => {
    if (worker) supply(worker, kit);
    worker?.postMessage(order);
  };
  return {
    send,
    stop() {
      stopped = true;
      worker?.terminate();
      if (worker) running.delete(worker);
    },
  };
}

/**
 * A worker apart from the pool, which answers whole requests in turn. A reply is undefined if it has died.
 * @param {Kit} kit
 */
export function answerer(kit) {
  /** @typedef {{ fellBack: boolean, json?: string } | undefined} Reply */
  /** @type {ReturnType<typeof spawn> | undefined} */
  let worker;
  /** @type {(reply?: Reply) => void} */
  let deliver = () => {};
  /** @type {Promise<Reply>} */
  let last = Promise.resolve(undefined);
  const stop = () => {
    worker = void worker?.stop();
    deliver();
  };
  /** @type {(request: string) => Promise<Reply>} */
  const send = (request) =>
    new Promise((resolve) => {
      deliver = resolve;
      worker ??= spawn(kit, (reply) => (reply ? deliver(reply) : stop()));
      worker.send({ request });
    });
  return {
    /** @type {(request: string) => Promise<Reply>} */
    ask: (request) => (last = last.then(kit.complete).then((isReady) => (isReady ? send(request) : undefined))),
    stop,
  };
}
