// Writes the JSON Schemas, as the command line prints them, and the TypeScript declarations made from them.
// Usage: node types.js FOLDER
import { execFile } from "node:child_process";
import { readFile, writeFile } from "node:fs/promises";
import { promisify } from "node:util";
import { compile } from "json-schema-to-typescript";

const [program, ...start] = process.env.PREPAY ? [process.env.PREPAY] : ["cargo", "run", "--locked", "--release", "--quiet", "--"];

/** @type {(...flags: string[]) => Promise<string>} */
const printSchema = async (...flags) => (await promisify(execFile)(program, [...start, "schema", ...flags], { maxBuffer: 1 << 26 })).stdout;

/**
 * @param {string} json
 * @param {"Request" | "Answer"} kind
 * @returns {Promise<string>}
 */
async function declare(json, kind) {
  const schema = JSON.parse(json.replaceAll("#/definitions/", "#/definitions/Prepay"));
  const names = Object.keys(schema.definitions);
  schema.definitions = Object.fromEntries(names.map((name) => [`Prepay${name}`, schema.definitions[name]]));
  delete schema.title;
  const question = (/** @type {string} */ name) => name.slice(0, -kind.length).replace(/\B[A-Z]/g, "_$&").toLowerCase();
  const byQuestion = names.filter((name) => name.endsWith(kind)).map((name) => `  ${question(name)}: Prepay${name};\n`);
  // An error is thrown rather than returned, so it is none of the answers here.
  schema.anyOf = schema.anyOf.filter((/** @type {{ $ref: string }} */ { $ref }) => $ref.endsWith(kind));
  const types = await compile(schema, `Prepay${kind}`, { bannerComment: "", additionalProperties: false, ignoreMinAndMaxItems: true });
  return `${types}export interface Prepay${kind}s {\n${byQuestion.join("")}}\n`;
}

const [requests, answers] = [await printSchema(), await printSchema("--answers")];
const declarations = [await declare(requests, "Request"), await declare(answers, "Answer"), await readFile("www/types/element.d.ts", "utf8")];
const files = { "request.schema.json": requests, "answer.schema.json": answers, "embed.d.ts": declarations.join("\n") };
for (const [name, content] of Object.entries(files)) await writeFile(`${process.argv[2]}/${name}`, content);
