// Runs wasm-opt on a program that wasm-bindgen has written.
import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { mkdir, readFile, rename, writeFile } from "node:fs/promises";
import { promisify } from "node:util";
import { fingerprint } from "./bundle.js";

/** Not `--all-features`: Chromium refuses what that writes. */
const FEATURES = ["simd", "bulk-memory", "nontrapping-float-to-int", "sign-ext", "reference-types", "multivalue", "mutable-globals"];

/** The two passes that are left out save bytes by making code less alike, which costs more once it is gzipped. */
const FOR_SIZE = ["-Oz", "--skip-pass=merge-similar-functions", "--skip-pass=local-cse"];
const RECIPE = ["scripts/lib/optimise.js", "scripts/lib/shrink.js", "package-lock.json"];

/**
 * This is slow, so it is done once for each input.
 * @param {string} from The folder with wasm-bindgen's output.
 * @param {string} name
 * @param {"size" | "speed"} aim
 * @returns {Promise<{ wasm: Buffer, folder: string }>} The folder holds the script that goes with it.
 */
export async function optimise(from, name, aim) {
  const [wasm, script, ...recipe] = await Promise.all([`${from}/${name}_bg.wasm`, `${from}/${name}.js`, ...RECIPE].map((path) => readFile(path)));
  const folder = `target/wasm-opt/${fingerprint([wasm, script, aim, ...recipe])}`;
  const [finished, scratch] = [`${folder}/${name}.wasm`, `${folder}/part.wasm`];
  /** @type {(input: Uint8Array, passes: string[]) => Promise<string>} Leaves its output in `scratch`. */
  const run = async (input, passes) => {
    await writeFile(scratch, input);
    const flags = [...passes, "--strip-debug", "--strip-producers", ...FEATURES.map((feature) => `--enable-${feature}`)];
    return (await promisify(execFile)("node_modules/.bin/wasm-opt", [scratch, ...flags, "-o", scratch])).stdout;
  };
  if (!existsSync(finished)) {
    await mkdir(folder, { recursive: true });
    let glue = script.toString();
    if (aim === "speed") await run(wasm, ["-O3"]);
    else {
      const { namedByLikeness, withBarePanics, withShortNames } = await import("./shrink.js");
      await run(withBarePanics(wasm), FOR_SIZE);
      const names = await run(namedByLikeness(await readFile(scratch)), ["--minify-imports-and-exports-and-modules", "--reorder-functions-by-name"]);
      glue = withShortNames(glue, JSON.parse(names));
    }
    await writeFile(`${folder}/${name}.js`, glue);
    await rename(scratch, finished);
  }
  return { wasm: await readFile(finished), folder };
}
