// Makes the imprint and the privacy note from operator.json.
import { readFile } from "node:fs/promises";
import { escape } from "./html.js";

/** @typedef {{ name: string, address: string[], email: string, phone: string, more: string[] }} Operator */

const PAGES = ["imprint.html", "privacy.html"];
/** What a page says for as long as the operator is not known. */
const GAP = /<!-- operator -->[^]*?<!-- \/operator -->/g;

/**
 * The operator in a file, unless all its fields are empty.
 * @param {string} file
 * @returns {Promise<Operator | undefined>}
 */
async function readOperator(file) {
  const refuse = (/** @type {string} */ fault) => new Error(`${file}: ${fault}`);
  const text = (await readFile(file, "utf8")).trim();
  const given = await new Response(text).json().catch((/** @type {Error} */ error) => Promise.reject(refuse(error.message)));
  const { name = "", address = [], email = "", phone = "", more = [], ...unknown } = given ?? {};
  const [stray] = Object.keys(unknown);
  if (stray) throw refuse(`"${stray}" is none of name, address, email, phone and more`);
  const lines = [name, email, phone, ...[address, more].flat()];
  if (lines.some((line) => typeof line !== "string")) throw refuse("each field must be text in quotes; address and more may be lists of lines");
  if (!lines.join("").trim()) return undefined;
  const missing = Object.entries({ name, address, email }).find(([, value]) => ![value].flat().join("").trim());
  if (missing) throw refuse(`an imprint needs "${missing[0]}"`);
  return { name, address: [address].flat(), email, phone, more: [more].flat() };
}

/** @type {(operator: Operator) => string} */
function block({ name, address, email, phone, more }) {
  const lines = [...[name, ...address].map(escape), `<a href="mailto:${escape(email)}">${escape(email)}</a>`, ...[phone, ...more].map(escape)];
  return `<address>${lines.filter(Boolean).join("<br />")}</address>`;
}

/**
 * The pages by their names.
 * @param {string} [file]
 * @returns {Promise<Record<string, string>>}
 */
export async function legalPages(file = "operator.json") {
  const operator = await readOperator(file);
  const fill = async (/** @type {string} */ name) => [name, (await readFile(`www/static/${name}`, "utf8")).replace(GAP, (gap) => (operator ? block(operator) : gap))];
  return Object.fromEntries(await Promise.all(PAGES.map(fill)));
}
