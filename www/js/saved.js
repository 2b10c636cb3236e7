// Loans saved on the device. Storage and exported files hold the same JSON; see docs/formats.md.
// Each action returns the key of the sentence that says how it went.
import { file_text as fileText } from "glue:app";
import { download } from "./files.js";

const KEY = "prepay.loans";
const FORMAT = 1;

/** @typedef {{ name: string, link: string }} Loan */

/** Its message is a sentence's key. */
class Refusal extends Error {}

/**
 * @param {string} text
 * @param {"file" | "store"} place
 * @returns {Loan[]}
 */
function parse(text, place) {
  let data;
  try {
    data = JSON.parse(text);
  } catch {
    throw new Refusal(`saved.${place}_damaged`);
  }
  const isOurs = data?.application === "prepay";
  if (isOurs && data.format > FORMAT) throw new Refusal(`saved.${place}_newer`);
  /** @type {(loan: any) => boolean} */
  const isWhole = (loan) => typeof loan?.name === "string" && typeof loan.link === "string" && /^v=1(&\w+=[\w.%-]*)+&end$/.test(loan.link);
  if (!isOurs || data.format !== FORMAT || !Array.isArray(data.loans) || !data.loans.every(isWhole)) throw new Refusal(`saved.${place}_damaged`);
  return data.loans;
}

/** @type {(loans: Loan[]) => string} */
const serialise = (loans) => JSON.stringify({ application: "prepay", format: FORMAT, loans }, null, 2);

/** @returns {Loan[]} */
function stored() {
  const text = localStorage.getItem(KEY);
  return text === null ? [] : parse(text, "store");
}

/**
 * Whatever goes wrong, nothing is written before everything has been read.
 * @param {() => string} action
 * @returns {string}
 */
function attempt(action) {
  try {
    return action();
  } catch (error) {
    return error instanceof Refusal ? error.message : "saved.blocked";
  }
}

/** @param {Loan[]} newcomers Never replace a stored loan: a name that is taken gets a number. */
function add(newcomers) {
  const loans = stored();
  for (const { name, link } of newcomers) {
    const links = new Map(loans.map((loan) => [loan.name, loan.link]));
    let free = name;
    for (let number = 2; links.has(free) && links.get(free) !== link; number++) free = `${name} (${number})`;
    if (!links.has(free)) loans.push({ name: free, link });
  }
  localStorage.setItem(KEY, serialise(loans));
  // The browser may refuse, which is why the page also advises a bookmark or an export.
  navigator.storage?.persist?.().catch(() => {});
}

export const savedLoans = {
  /** @type {() => string} The loans as JSON, if they can be had. */
  listLoans: () => attempt(() => JSON.stringify(stored())),
  /** @type {(name: string, link: string) => string} */
  saveLoan: (name, link) => attempt(() => (add([{ name, link }]), "saved.saved")),
  /** @type {(name: string) => string} */
  deleteLoan: (name) =>
    attempt(() => {
      const rest = stored().filter((loan) => loan.name !== name);
      if (rest.length) localStorage.setItem(KEY, serialise(rest));
      else localStorage.removeItem(KEY);
      return "saved.deleted";
    }),
  /** @type {(bytes: Uint8Array) => string} */
  importLoans: (bytes) => attempt(() => (add(parse(fileText(bytes) ?? "", "file")), "saved.imported")),
  /** @type {() => string} */
  exportLoans: () => attempt(() => (download({ file_name: "prepay-loans.json", media_type: "application/json", text: serialise(stored()) }), "saved.exported")),
};
