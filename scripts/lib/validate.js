// Sets the product's figures beside the published ones, as Markdown.
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";

/** @type {(request: object) => any} */
const ask = (request) => JSON.parse(execFileSync("target/release/prepay", ["run", "-"], { input: JSON.stringify(request), encoding: "utf8" }));
/** @type {(name: string) => any[]} */
const cases = (name) => JSON.parse(readFileSync(`tests/cases/${name}.json`, "utf8"));
/** @type {(title: string, head: string[], rows: unknown[][]) => void} */
const table = (title, head, rows) => console.log(`\n${title}\n\n${[head, head.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |`).join("\n")}`);

const allowances = cases("allowance");
table(
  "Kuijpers and Schotman, table 1: ours / published",
  ["Curve, fix", "No right", "10 %", "20 %", "Fully callable"],
  [0, 4, 8, 12].map((first) => [
    allowances[first].name.replace(/table 1, (\d+), M=(\d+).*/, "$1, $2 years"),
    ...allowances.slice(first, first + 4).map(({ request, expect }) => `${ask(request).fair_rate_pct.toFixed(3)} / ${expect.fair_rate_pct[0].toFixed(3)}`),
  ]),
);

const loan = { amount: 100000, rate_pct: 4.2, paid_out: "2027-01-01", fixed_years: 30, repayment: { type: "annuity", term_years: 30 } };
const fixedMarket = { as_of: "2027-01-01", market: { mortgage_zero_curve_pct: [[0, 3.4], [30, 4.4]] }, model: { volatility_pct: 22, decay: 0.03 } };
const cells = [25, 50, 100, 200, 400, 1000];
table(
  "The allowance's value by cells of the balance",
  ["Cells", ...cells.map(String)],
  ["keep_instalment", "keep_term"].map((after_extra) => [
    `\`${after_extra}\``,
    ...cells.map((balance_cells) => ask({ question: "allowance", ...fixedMarket, loan: { ...loan, after_extra }, right: { pct: 10 }, balance_cells }).market_value.toFixed(2)),
  ]),
);

/** @type {(years: number, rate: number, volatility: number, repayment: object, penalty: object) => string} */
const markUp = (fixed_years, rate_pct, volatility_pct, repayment, penalty) => {
  const market = { mortgage_rate_pct: rate_pct, zero_curve_pct: [[1, rate_pct]] };
  const request = { question: "value", as_of: loan.paid_out, loan: { ...loan, rate_pct, fixed_years, repayment }, market, right: { type: "callable", penalty } };
  return (100 * ask({ ...request, model: { type: "hull_white", mean_reversion: 0.1, volatility_pct }, assumptions: { switching_cost: 1500 } }).optimal_rule.value_as_rate_pct).toFixed(0);
};
/** @type {[string, number, number, object, string][]} */
const markets = [
  ["France, no penalty", 15, 9, { type: "none" }, "38"],
  ["France, with the penalty", 15, 9, { type: "fr" }, "19"],
  ["Denmark", 30, 7.5, { type: "none" }, "30 to 45"],
  ["United States", 30, 8.5, { type: "none" }, "70 to 100"],
];
table(
  "Dübel and Lea: mark-ups in basis points",
  ["Market", "Annuity", "Volatility 1 %", "Volatility 1.5 %", "Published"],
  markets.map(([name, years, rate, penalty, published]) => [
    name,
    `${years} years at ${rate} %`,
    ...[1, 1.5].map((volatility) => markUp(years, rate, volatility, { type: "annuity", term_years: years }, penalty)),
    published,
  ]),
);

const base = { ...cases("premium")[2].request, simulation: { paths: 131072 } };
/** @type {(request: object, published: number[]) => string[]} */
const beside = (request, [premium_bp, shortfall, years]) => {
  const answer = ask({ ...request, premium_bp });
  return [`${answer.fair_premium_bp.toFixed(1)} / ${premium_bp}`, `${answer.expected_shortfall_pct.toFixed(2)} / ${shortfall.toFixed(2)}`, `${answer.years_to_refinance.toFixed(2)} / ${years.toFixed(2)}`];
};
/** @type {{ table_6_1: [number, string, ...number[]][], table_f_1: number[][] }} */
const thesis = JSON.parse(readFileSync("tests/cases/published/caspari.json", "utf8"));
table(
  "Caspari, table 6.1: ours / published",
  ["θ, %", "Loan", "Differential, bp", "Premium, bp", "Shortfall, %", "Years", "Optimal premium, bp"],
  thesis.table_6_1.map(([theta_pct, type, differential_bp, ...published]) => {
    const repayment = type === "interest_only" ? { type } : { type, term_years: 30 };
    const request = { ...base, loan: { ...base.loan, repayment }, model: { ...base.model, theta_pct } };
    const own = ask({ ...request, behaviour: null });
    return [theta_pct, type.replace("_", "-"), `${own.differential_bp} / ${differential_bp}`, ...beside({ ...request, behaviour: { differential_bp } }, published), own.optimal_premium_bp.toFixed(1)];
  }),
);
table(
  "Caspari, table F.1: ours / published",
  ["m, bp", "s, bp", "Premium, bp", "Shortfall, %", "Years"],
  thesis.table_f_1.map(([mean_bp, sd_bp, ...published]) => [mean_bp, sd_bp, ...beside({ ...base, behaviour: { differential_bp: 60, mean_bp, sd_bp } }, published)]),
);

/**
 * By how many basis points the market must lie under a US loan's rate for a refinance to pay, at Agarwal, Driscoll and Laibson's costs.
 * @param {number} balance
 * @param {{ rate_pct: number, fixed_years: number, repayment: object }} terms
 * @param {number} moving The yearly rate at which the loan ends early.
 */
function fallThatPays(balance, terms, moving) {
  const { flip_rate_pct } = ask({
    version: 3,
    question: "decide",
    country: "us",
    as_of: loan.paid_out,
    loan: { amount: balance, paid_out: loan.paid_out, ...terms },
    market: { mortgage_rate_pct: terms.rate_pct - 1, zero_curve_pct: [[1, 8]], refinancing_spread_pct: [[1, 0]] },
    model: { type: "random_walk", volatility_pct: 1.09 },
    assumptions: { switching_cost: 2000 + 0.01 * balance, default_pct: 0, moving_pct: 100 * (1 - Math.exp(-moving)) },
  });
  return 100 * (terms.rate_pct - flip_rate_pct);
}
/** Looking once a month moves a boundary in by 0.5826 of a month's standard deviation (Broadie, Glasserman and Kou). */
const MONTHLY_BP = (0.5826 * 109) / Math.sqrt(12);
const annuity = { rate_pct: 6, fixed_years: 25, repayment: { type: "annuity", term_years: 25 } };
table(
  "Agarwal, Driscoll and Laibson: the fall that pays, in basis points",
  ["Balance", "Published", "Looking monthly", "Ours, on their terms", "Ours, a real loan", "The same, without moving"],
  [[1e6, 99], [5e5, 108], [2.5e5, 124], [1e5, 166]].map(([balance, published]) => {
    // On their terms the new loan costs what the curve yields, and only chance ends it.
    const endless = { rate_pct: 1200 * (1.08 ** (1 / 12) - 1) + (published - MONTHLY_BP) / 100, fixed_years: 30, repayment: { type: "interest_only" } };
    const ours = [fallThatPays(balance, endless, 0.197 - Math.log(1.08)), fallThatPays(balance, annuity, 0.1), fallThatPays(balance, annuity, 0)];
    return [balance.toLocaleString("en"), ...[published, published - MONTHLY_BP, ...ours].map((bp) => bp.toFixed(0))];
  }),
);

const given = process.argv.slice(2);
/**
 * What `prepay data` prints. A refusal ends the script with its message, unless its code is `excused`.
 * @param {string[]} words
 * @param {string} [excused]
 * @returns {any}
 */
function data(words, excused) {
  const { stdout } = spawnSync("target/release/prepay", ["data", ...words], { encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });
  const answer = stdout ? JSON.parse(stdout) : process.exit(1);
  if (!answer.error) return answer;
  console.error(`\nprepay data ${words[0]}: ${answer.error.field} ${answer.error.message}`);
  return answer.error.code === excused ? undefined : process.exit(2);
}

/** @type {{ first: string, last: string, scores: { outlook: string, years: number, forecasts: number, coverage_pct: number, crps: number }[], estimates: Record<string, number>[] }} */
const scored = data(["score", ...given]);
table(
  `Outlooks out of sample, ${scored.first} to ${scored.last}: CRPS; outcomes inside the 90 % band (forecasts)`,
  ["Outlook", "1 year", "5 years", "10 years"],
  [...new Set(scored.scores.map(({ outlook }) => outlook))].map((name) => [
    `\`${name}\``,
    ...[1, 5, 10].map((years) => {
      const score = scored.scores.find((found) => found.outlook === name && found.years === years);
      return score ? `${score.crps.toFixed(2)}; ${score.coverage_pct.toFixed(0)} % (${score.forecasts})` : "–";
    }),
  ]),
);
// The estimate rests on German yields, which say nothing of another series.
if (!given.length || given.some((word) => word.startsWith("--curves"))) {
  table(
    "Errors in points, by the months since the last average",
    ["Months since", "Months scored", "The last average", "The estimate"],
    scored.estimates.map((score) => [score.months_ahead, score.months, score.published_error.toFixed(2), score.estimate_error.toFixed(2)]),
  );
}

/** @type {{ first_loan: string, last_loan: string, borrowers: number, rules: { name: string, mean_saving: number, share_pct: number | null, worst_saving: number, mean_refinancings: number }[] } | undefined} */
const replayed = data(["replay", ...given.filter((word, index) => !word.startsWith("--curves") && given[index - 1] !== "--curves")], "history_short");
const whole = (/** @type {number} */ amount) => (Math.round(amount) || 0).toLocaleString("en").replace("-", "−");
if (replayed) {
  table(
    `The replay: ${replayed.borrowers} borrowers, from ${replayed.first_loan} to ${replayed.last_loan}`,
    ["Rule", "Mean saving", "Of hindsight's, %", "Worst", "Refinancings"],
    replayed.rules.map((rule) => [`\`${rule.name}\``, whole(rule.mean_saving), rule.share_pct?.toFixed(0) ?? "–", whole(rule.worst_saving), rule.mean_refinancings.toFixed(2)]),
  );
}
