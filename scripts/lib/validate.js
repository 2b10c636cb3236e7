// Sets the product's figures beside the published ones, as Markdown.
import { execFileSync } from "node:child_process";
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

/** @type {{ first: string, last: string, scores: { outlook: string, years: number, forecasts: number, coverage_pct: number, crps: number }[] }} */
const scored = JSON.parse(execFileSync("target/release/prepay", ["data", "score", ...process.argv.slice(2)], { encoding: "utf8" }));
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
