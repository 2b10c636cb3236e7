// Loans saved on the device. Storage and exported files hold the same JSON; see docs/formats.md.
import { download } from "./files.js";
import { keepLooksAt, noteLook } from "./looks.js";

const KEY = "prepay.loans";
const FORMAT = 1;

/** @typedef {{ name: string, link: string }} Loan */

/** Its message names a `SavedFault` of src/ui/host.rs. */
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
    throw new Refusal(`${place}_damaged`);
  }
  const isOurs = data?.application === "prepay";
  if (isOurs && data.format > FORMAT) throw new Refusal(`${place}_newer`);
  /** @type {(loan: any) => boolean} */
  const isWhole = (loan) => typeof loan?.name === "string" && typeof loan.link === "string" && /^v=1(&\w+=[\w.%-]*)+&end$/.test(loan.link);
  if (!isOurs || data.format !== FORMAT || !Array.isArray(data.loans) || !data.loans.every(isWhole)) throw new Refusal(`${place}_damaged`);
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
 * @template T
 * @param {() => T} action
 * @returns {{ Ok: T } | { Err: string }} A `Result` as Rust reads it.
 */
function attempt(action) {
  try {
    return { Ok: action() };
  } catch (error) {
    return { Err: error instanceof Refusal ? error.message : "blocked" };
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

/** @param {Loan} loan Takes the place of the stored loan with its name. */
function replace(loan) {
  const loans = stored().map((other) => (other.name === loan.name ? loan : other));
  localStorage.setItem(KEY, serialise(loans));
  keepLooksAt(loans.map(({ link }) => link));
}

/** @param {string} name */
function remove(name) {
  const rest = stored().filter((loan) => loan.name !== name);
  if (rest.length) localStorage.setItem(KEY, serialise(rest));
  else localStorage.removeItem(KEY);
  keepLooksAt(rest.map(({ link }) => link));
}

/** @param {{ type: "save" | "replace", loan: Loan } | { type: "delete", name: string } | { type: "import", text: string } | { type: "export" }} action */
function perform(action) {
  if (action.type === "save") add([action.loan]);
  else if (action.type === "replace") replace(action.loan);
  else if (action.type === "delete") remove(action.name);
  else if (action.type === "import") add(parse(action.text, "file"));
  else download({ file_name: "prepay-loans.json", media_type: "application/json", text: serialise(stored()) });
}

export const savedLoans = {
  noteLook,
  listLoans: () => attempt(stored),
  /** @param {Parameters<typeof perform>[0]} action */
  changeLoans: (action) => attempt(() => perform(action)),
};
