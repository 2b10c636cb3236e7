// Steps that make the page's WebAssembly smaller than wasm-opt alone does, and leave what it computes as it is.
import binaryen from "binaryen";

/** The standard library's functions that word a panic's message. None returns. */
const PANICS = /^core(\[\w+\])?::(panicking::|\w+::(unwrap|expect)_failed|slice::index::slice_index_fail|str::slice_error_fail)/;
/** Functions are alike as far as they share runs of this many bytes. */
const RUN = 6;
/** A run that more functions have says nothing about any. */
const MOST_SHARERS = 400;
/** A function stops attracting its like as it leaves gzip's window: by half every this many bytes. */
const HALF_LIFE = 14_000;
const [CUSTOM_SECTION, CODE_SECTION, FUNCTION_NAMES] = [0, 10, 1];

/**
 * A panic ends in a trap, and nothing on the page could show its message. So it may as well trap at once.
 * @param {Uint8Array} wasm With its functions' names.
 * @returns {Uint8Array}
 */
export function withBarePanics(wasm) {
  const module = binaryen.readBinary(wasm);
  // Its declarations have this on the module.
  const { setBody } = /** @type {Pick<binaryen.Module, "Function">} */ (/** @type {unknown} */ (binaryen)).Function;
  for (let index = 0; index < module.getNumFunctions(); index++) {
    const reference = module.getFunctionByIndex(index);
    if (PANICS.test(binaryen.getFunctionInfo(reference).name)) setBody(reference, module.unreachable());
  }
  return module.emitBinary();
}

/**
 * Names the functions so that sorting them by name puts like next to like, since gzip finds repeats only among neighbours.
 * @param {Uint8Array<ArrayBuffer>} wasm Without names.
 * @returns {Buffer}
 */
export function namedByLikeness(wasm) {
  const imported = WebAssembly.Module.imports(new WebAssembly.Module(wasm)).filter(({ kind }) => kind === "function").length;
  const ranks = chain(bodies(Buffer.from(wasm)));
  /** @type {(bytes: number[]) => number[]} */
  const sized = (bytes) => leb128(bytes.length).concat(bytes);
  const text = (/** @type {string} */ name) => sized([...Buffer.from(name)]);
  const names = leb128(ranks.length).concat(ranks.flatMap((rank, index) => [...leb128(imported + index), ...text(`f${String(rank).padStart(6, "0")}`)]));
  return Buffer.concat([wasm, Buffer.from([CUSTOM_SECTION].concat(sized(text("name").concat(FUNCTION_NAMES, sized(names)))))]);
}

/**
 * wasm-bindgen's script, with the short names that wasm-opt has given the program's imports and exports.
 * @param {string} glue
 * @param {{ imports: [string, string, string][], exports: [string, string][] }} names As wasm-opt prints them.
 * @returns {string}
 */
export function withShortNames(glue, { imports, exports }) {
  const [imported, exported] = [new Map(imports.map(([, long, short]) => [long, short])), new Map(exports)];
  return glue
    .replace(/\b(__wb\w+): function/g, (whole, long) => (imported.has(long) ? `${imported.get(long)}: function` : whole))
    .replace(/\bwasm\.(\w+)/g, (whole, long) => (exported.has(long) ? `wasm.${exported.get(long)}` : whole))
    .replace(`"${imports[0][0]}":`, "a:");
}

/** @type {(number: number) => number[]} */
const leb128 = (number) => (number < 128 ? [number] : [128 | (number & 127), ...leb128(number >> 7)]);

/**
 * @param {Buffer} wasm
 * @returns {Buffer[]} The functions' code.
 */
function bodies(wasm) {
  let at = 8;
  /** @type {() => number} */
  const number = () => (wasm[at++] < 128 ? wasm[at - 1] : wasm[at - 1] - 128 + 128 * number());
  const sized = (length = number()) => wasm.subarray(at, (at += length));
  while (wasm[at++] !== CODE_SECTION) sized();
  number();
  return Array.from({ length: number() }, () => sized());
}

/**
 * Always goes on with the function that has most in common with the last few.
 * @param {Buffer[]} functions
 * @returns {number[]} Each one's place.
 */
function chain(functions) {
  const runs = functions.map((code) => new Set(Array.from({ length: code.length - RUN + 1 }, (_, at) => code.readUIntLE(at, RUN))));
  /** @type {Map<number, number[]>} */
  const sharers = new Map();
  runs.forEach((own, index) => own.forEach((run) => sharers.get(run)?.push(index) ?? sharers.set(run, [index])));
  const [pull, places] = [new Float64Array(functions.length), functions.map(() => -1)];
  for (let place = 0, next = 0; place < functions.length; place++) {
    places[next] = place;
    const fading = 0.5 ** (functions[next].length / HALF_LIFE);
    pull.forEach((value, index) => (pull[index] = value * fading));
    for (const run of runs[next]) {
      const others = sharers.get(run) ?? [];
      if (others.length < MOST_SHARERS) for (const other of others) pull[other] += 1 / others.length;
    }
    const share = (/** @type {number} */ index) => (places[index] < 0 ? pull[index] / (runs[index].size + 1) ** 0.8 : -1);
    next = places.reduce((best, _, index) => (share(index) > share(best) ? index : best), 0);
  }
  return places;
}
