// The licence texts of the crates that are compiled into the site's programs.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join } from "node:path";

/** @typedef {{ name: string, version: string, license: string, authors: string[], repository: string | null, manifest_path: string }} Crate */

/** @type {(words: string) => string} */
const cargo = (words) => execFileSync("cargo", [...words.split(" "), "--locked"], { encoding: "utf8", maxBuffer: 1 << 26 });

/** @returns {string} */
export function notices() {
  const linked = cargo("tree --target wasm32-unknown-unknown --no-default-features --features web,worker --edges normal,no-proc-macro --prefix none");
  /** @type {Crate[]} */
  const known = JSON.parse(cargo("metadata --format-version 1 --all-features")).packages;
  const crates = known.filter(({ name, version }) => name !== "prepay" && linked.split("\n").some((line) => `${line} `.startsWith(`${name} v${version} `)));
  /** @type {Map<string, string[]>} Each text, and the crates that carry it. */
  const texts = new Map();
  for (const { name, manifest_path } of crates) {
    const folder = dirname(manifest_path);
    const files = readdirSync(folder).filter((file) => /^(licen[cs]e|unlicense|copying|copyright|notice)/i.test(file) && statSync(join(folder, file)).isFile());
    for (const text of files.map((file) => readFileSync(join(folder, file), "utf8").trim())) texts.set(text, [...(texts.get(text) ?? []), name]);
  }
  const line = (/** @type {Crate} */ { name, version, license, authors, repository }) => [`${name} ${version}`, license, ...authors, repository].filter(Boolean).join("; ");
  return [
    "Prepay's programs contain the Rust standard library (MIT OR Apache-2.0, The Rust Project Developers) and these crates.",
    "Their licence files follow. A crate that ships none is under the standard text of the licence named here.\n",
    ...crates.map(line),
    ...Array.from(texts, ([text, names]) => `\n${"=".repeat(79)}\n${names.join(", ")}\n\n${text}`),
    "",
  ].join("\n");
}
