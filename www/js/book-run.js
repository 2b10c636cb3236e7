// Values a file of loans in slices, on as many workers as there are cores.
import { file_text as fileText } from "glue:app";
import { answerer, workerCount } from "./workers.js";

/**
 * @typedef {import("../../dist/embed.d.ts").PrepayBookAnswer} Slice
 * @typedef {Slice["entries"][number]} Entry
 * @typedef {{ code: string, field?: string, values?: string[] }} Refusal
 * @typedef {{ slices: Slice[], refusal?: Refusal, isDone: boolean }} Progress Slices are in the file's order, with gaps until it is done.
 */

/** Each slice reads the whole file again, so they must not be too many. The first is small, to show something soon. */
const [FIRST_ROWS, ROWS] = [50, 400];
const MOST_BYTES = 1 << 20;

/**
 * @param {import("./workers.js").Kit} kit
 * @param {File} file
 * @param {(progress: Progress) => void} report
 * @returns {() => void} Stops it.
 */
export function valueBook(kit, file, report) {
  const workers = Array.from({ length: workerCount() }, () => answerer(kit));
  const now = new Date();
  const today = new Date(now.getTime() - 60_000 * now.getTimezoneOffset()).toISOString().slice(0, 10);
  /** @type {Slice[]} */
  const slices = [];
  let isStopped = false;
  const stop = () => {
    isStopped = true;
    workers.forEach((worker) => worker.stop());
  };
  const start = (/** @type {number} */ index) => (index ? FIRST_ROWS + (index - 1) * ROWS : 0);

  async function run() {
    if (file.size > 2 * MOST_BYTES) throw { code: "too_large" };
    const text = fileText(new Uint8Array(await file.arrayBuffer()));
    if (text === undefined) throw { code: "file_not_text" };
    /** @type {(worker: (typeof workers)[number], index: number) => Promise<void>} */
    const ask = async (worker, index) => {
      const reply = await worker.ask(JSON.stringify({ question: "book", as_of: today, text, skip: start(index), take: index ? ROWS : FIRST_ROWS }));
      const answer = JSON.parse(reply?.json ?? "null");
      if (!answer || answer.error) throw answer?.error ?? { code: "book_stopped" };
      slices[index] = answer;
      if (!isStopped) report({ slices, isDone: false });
    };
    await ask(workers[0], 0);
    let next = 1;
    const work = async (/** @type {(typeof workers)[number]} */ worker) => {
      while (!isStopped && start(next) < slices[0].loans) await ask(worker, next++);
    };
    await Promise.all(workers.map(work));
  }

  run()
    .then(() => ({ slices }), (/** @type {Refusal} */ refusal) => ({ slices: [], refusal }))
    .then((outcome) => isStopped || report({ ...outcome, isDone: true }))
    .finally(stop);
  return stop;
}
