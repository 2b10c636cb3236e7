// The engine in a worker of its own, with a stopwatch.
import start, { engine } from "glue:worker";

/** @type {{ engine: import("glue:worker").Engine, memory: WebAssembly.Memory }} */
let started;

self.onmessage = async (/** @type {MessageEvent<{ wasm: Uint8Array<ArrayBuffer> } | { request: string }>} */ { data }) => {
  if ("wasm" in data) {
    const { memory } = await start({ module_or_path: await WebAssembly.compile(data.wasm) });
    started = { engine: engine(""), memory };
    return self.postMessage({});
  }
  const before = performance.now();
  const json = started.engine.ask(data.request);
  self.postMessage({ seconds: (performance.now() - before) / 1000, json, bytes: started.memory.buffer.byteLength });
};
