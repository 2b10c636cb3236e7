import { commandLine, euros, expect, loan, setClock, showsAbout, test, TODAY, yearsAgo } from "./calculator.js";

const OLD = { paid_out: yearsAgo(3), rate: "4.8" };
const oldLoan = loan({ paid_out: OLD.paid_out, rate_pct: 4.8 });

test("a German penalty is a range, shown step by step beside the lender's bill", async ({ calculator, page }) => {
  await calculator.open({ ...OLD, view: "repay" }, "penalty");
  const { amount, low, high } = commandLine({ question: "penalty", reason: "sale", loan: oldLoan, penalty: { allowance_pct: 5 } });
  await expect(calculator.query("penalty")).toContainText(`${euros(low)} to ${euros(high)}`);
  await expect(calculator.query("penalty")).toContainText(/no waiting or notice period[^]*equal security/);
  await expect(page.getByRole("row", { name: /^Penalty/ })).toContainText(euros(amount));
  await expect(page.getByText(/Source: BGB.*The text dates from/)).toBeVisible();
  await calculator.type({ bill: (high - 5).toFixed(2) });
  await expect(calculator.query("penalty")).toContainText("within our range");
  await calculator.type({ bill: (high + 1000).toFixed(2) });
  await expect(calculator.query("penalty")).toContainText("looks too high");
  await calculator.type({ reason: "refinancing", new_rate: "2" });
  await expect(calculator.query("penalty")).toContainText("The lender need not let you leave");
  await expect(calculator.verdict).toContainText("Switching now pays");
  await calculator.press("My loan");
  await expect(calculator.field("offer")).toHaveValue("2");
  await expect(calculator.verdict).toContainText("Switching now pays");
});

test("a past day's yields are estimated until they are typed or loaded", async ({ calculator, page }) => {
  await calculator.open({ paid_out: "2016-06-30", rate: "2", view: "repay", leave_on: "2021-01-30" }, "penalty");
  await expect(calculator.query("penalty")).toContainText("We do not have that day's yields");
  await calculator.unfold("yields");
  await calculator.type({ yields: "1: -0,4; 10: 0,1" });
  const request = { question: "penalty", reason: "sale", on: "2021-01-30", loan: loan({ paid_out: "2016-06-30", rate_pct: 2 }), penalty: { allowance_pct: 5 } };
  const shows = (zero_curve_pct) => expect(calculator.query("penalty")).toContainText(`about ${euros(commandLine({ ...request, market: { zero_curve_pct } }).amount)}`);
  await shows([[1, -0.4], [10, 0.1]]);

  const texts = Object.entries({ beta0: 0.6, beta1: -1.1, beta2: -1.4, beta3: 0.3, tau1: 2.5, tau2: 9 }).map(([name, value]) => `date,${name}\n2021-01-28,${value}\n2021-01-29,${value}\n`);
  const files = texts.map((text, index) => ({ name: `${index}.csv`, mimeType: "text/csv", buffer: Buffer.from(text) }));
  await page.getByLabel("Load the files").setInputFiles(files.slice(0, 2));
  await expect(page.locator(".outcome")).toContainText("so far: 2");
  await page.getByLabel("Load the files").setInputFiles(files.slice(2));
  await expect(page.locator(".outcome")).toContainText("29 January 2021");
  const curve = texts.reduce(({ found }, text) => commandLine({ question: "curve", as_of: undefined, on: "2021-01-30", text, found }), {});
  await shows(curve.zero_curve_pct.map(([years, pct]) => [years, Number(pct.toFixed(4))]));
});

test("a bill for a later sale is judged at the yields of its own day", async ({ calculator }) => {
  const sale = { question: "penalty", reason: "sale", on: yearsAgo(-1), loan: oldLoan, penalty: { allowance_pct: 5 } };
  const lenders_bill = Math.floor(commandLine(sale).high);
  await calculator.open({ ...OLD, view: "repay", leave_on: sale.on }, "penalty");
  await calculator.type({ bill: String(lenders_bill) });
  await expect(calculator.query("penalty")).toContainText("looks too high");
  await calculator.type({ billed_on: yearsAgo(0.5) });
  const { low, high } = commandLine({ ...sale, lenders_bill, billed_on: yearsAgo(0.5) }).bill_basis;
  await expect(calculator.query("penalty")).toContainText(`our range is ${euros(low)} to ${euros(high)}`);
});

test("not knowing of a waiver differs from having none", async ({ calculator }) => {
  await calculator.open({ ...OLD, country: "nl", view: "repay", waived: "no" }, "penalty");
  await expect(calculator.verdict).toContainText("Probably no penalty");
  await calculator.type({ waived: "charged" });
  await expect(calculator.verdict).toContainText("The penalty is");
});

test("an offer from one's own lender is charged no notary, in both views", async ({ calculator }) => {
  await calculator.open({ ...OLD, country: "nl", offer: "3.5" });
  await calculator.suggests("switching_cost", "4,400");
  await calculator.type({ offer_from: "same" });
  await calculator.suggests("switching_cost", "225");
  await calculator.press("Sell or leave early");
  await calculator.type({ reason: "refinancing_same_lender" });
  await calculator.suggests("switching_cost", "225");
  await calculator.type({ reason: "refinancing" });
  await calculator.press("My loan");
  await expect(calculator.field("offer_from")).toHaveValue("new");
  await calculator.suggests("switching_cost", "4,400");
});

test("Danish and Swedish amounts show in their currency", async ({ calculator }) => {
  for (const [country, currency] of [["dk", "DKK"], ["se", "SEK"]]) {
    await calculator.open({ ...OLD, country, market_rate: "3.5" });
    await expect(calculator.figure).toContainText(currency);
    await expect(calculator.root.locator("main")).not.toContainText("€");
  }
});

test("every country has a penalty and an option value, in every language", async ({ calculator, page }) => {
  test.slow();
  await calculator.open({ ...OLD, amount: "300000", fix: "15", initial: "2" });
  const offered = await calculator.field("country").locator("option:not([disabled])").evaluateAll((options) => options.map((option) => option.value));
  expect(offered).toContain("se");
  for (const country of offered.filter((code) => code !== "de" && code !== "other")) {
    const market = ["dk", "se"].includes(country) ? { mortgage_rate_pct: 3.5 } : undefined;
    await calculator.type({ country, market_rate: market ? "3.5" : "" });
    await calculator.agreesWith({ country, market, loan: oldLoan });
    await expect(calculator.query("value")).not.toContainText(/489|notice/, { useInnerText: true });
    await calculator.press("Sell or leave early");
    const { amount, low, high } = commandLine({ question: "penalty", reason: "sale", country, market, loan: oldLoan });
    const decimals = high - low < 1 ? 2 : 0;
    await expect(page.getByRole("row", { name: /^Penalty/ })).toContainText(Math.abs(amount).toLocaleString("en", { minimumFractionDigits: decimals, maximumFractionDigits: decimals }));
    for (const language of ["Deutsch", "Nederlands", "English"]) {
      await calculator.press(language);
      await expect(page.getByRole("button", { name: language })).toHaveAttribute("aria-pressed", "true");
      await expect(page.locator(".answers")).not.toContainText(/\b(law|step|source)\.[a-z]/);
    }
    await calculator.press("My loan");
  }
});

test("elsewhere the contract's formula is asked for", async ({ calculator }) => {
  await calculator.open({ ...OLD, view: "repay" }, "penalty");
  await calculator.type({ country: "other" });
  await expect(calculator.note("formula")).toContainText("no verified rule");
  await expect(calculator.root.locator(".verdict .asking")).toContainText("What does your contract charge for leaving early?");
  await calculator.type({ formula: "stepped", penalty_steps: "5; 4; 3; 2,5; 1", repay: "100.000" });
  await expect(calculator.query("penalty")).toContainText("The penalty is 2,500.00");
});

test("the allowance is valued with the borrower's budget, and a surcharge is judged", async ({ calculator, page }) => {
  await calculator.open({ ...OLD, view: "repay", repay_topic: "allowance" }, "allowance");
  await calculator.type({ budget: "8000", savings_return: "1,5", tax_relief: "20", allowance_surcharge: "0,05" });
  const borrower = { yearly_budget: 8000, savings_return_pct: 1.5, tax_relief_pct: 20 };
  const answer = commandLine({ question: "allowance", loan: oldLoan, right: { with_de_489: true }, borrower });
  await showsAbout(page.locator(".headline"), answer.value);
  await expect(calculator.query("allowance")).toContainText(/Use this year's allowance now.*surcharge is fair.*section 489/);
  await calculator.type({ savings_return: "7", allowance_surcharge: "9" });
  await expect(calculator.note("allowance_surcharge")).toContainText("from 0 to 5.");
  await calculator.type({ allowance_surcharge: "0,2" });
  await expect(calculator.query("allowance")).toContainText(/Do not use this year's allowance.*too high/);
  await calculator.unfold("allowance.market");
  await calculator.type({ swaptions: "1x5 26; 5x5 19" });
  await expect(page.getByText("meets the swaption volatilities")).toBeVisible();
});

test("extra repayments, past and planned, enter the value", async ({ calculator }) => {
  await calculator.open(OLD);
  await calculator.unfold("loan.extras");
  await calculator.type({ extra1_date: yearsAgo(1), extra1_amount: "10.000", extra2_date: yearsAgo(-2), extra2_amount: "5k", yearly_extra: "1000" });
  const extras = [{ date: yearsAgo(1), amount: 10000 }, { date: yearsAgo(-2), amount: 5000 }];
  await calculator.agreesWith({ loan: { ...oldLoan, extra_repayments: extras, yearly_extra: 1000 } });
  await calculator.type({ extra2_date: "1.1.2090" });
  await expect(calculator.note("extra2_date")).toContainText("Enter a date from");
});

test("offers can differ in allowance", async ({ calculator }) => {
  await calculator.open({ view: "compare", offer1_fix: "10", offer1_rate: "3.8", offer2_fix: "10", offer2_rate: "3.85", offer2_allowance: "5" }, "compare");
  await expect(calculator.query("compare")).toContainText("Offer 1 (10 years) is only just the cheapest");
  await calculator.type({ shared_budget: "12000" });
  await expect(calculator.query("compare")).toContainText("Offer 2 (10 years) is the cheapest");
});

test.describe("in a Dutch browser", () => {
  test.use({ locale: "nl-NL" });

  test("the page opens in Dutch on a Dutch loan", async ({ calculator }) => {
    await calculator.open();
    await calculator.agreesWith({ country: "nl", loan: loan({ amount: 350000, rate_pct: 4.2, fixed_years: 20, repayment: { type: "annuity", term_years: 30 } }) });
    await expect(calculator.query("value")).toContainText("recht op oversluiten");
    const { market } = commandLine({ question: "calibration", country: "nl", as_of: TODAY });
    await calculator.suggests("market_rate", String(market.mortgage_rate_pct).replace(".", ","));
    await calculator.press("Voor adviseurs");
    await calculator.press("Boetevrije ruimte");
    await expect(calculator.query("allowance")).toContainText("bij 10%");
  });
});

test("the contract types stand side by side", async ({ calculator, page }) => {
  await calculator.open({ view: "repay", repay_topic: "types", moving: "4" }, "contract_types");
  const { types } = commandLine({ question: "contract_types", loan: loan(), moving_pct: 4 });
  await showsAbout(page.getByRole("row", { name: /^No penalty/ }).getByRole("cell").first(), types[3].value);
  await calculator.suggests("switching_cost", "600");
  await expect(page.getByRole("row", { name: /^Lender's loss/ })).toContainText("€0");
  await expect(page.locator('[data-chart="chart.gains"] path.line')).toHaveCount(4);
});

test("a surcharge for a penalty-free loan is judged", async ({ calculator }) => {
  await calculator.open({ view: "repay", repay_topic: "free" }, "surcharge");
  const points = commandLine({ question: "premium", loan: loan() }).borrower.break_even_bp / 100;
  await calculator.type({ free_surcharge: (points - 0.02).toFixed(2) });
  await expect(calculator.query("surcharge")).toContainText("The surcharge is worth it");
  await calculator.type({ free_surcharge: (points + 0.02).toFixed(2) });
  await expect(calculator.query("surcharge")).toContainText("not worth it");
});

test("an adviser gets the command line's premium, sensitivities and durations", async ({ calculator, page }) => {
  await calculator.open({ view: "advisers", scenario: "negative" }, "premium");
  const answer = commandLine({ question: "premium", loan: loan(), model: { scenario: "negative" } });
  await expect(calculator.query("premium")).toContainText(`${Number(answer.fair_premium_bp.toFixed(1))} basis points`);
  await expect(calculator.query("premium")).toContainText(`${answer.expected_shortfall_pct.toFixed(1)}%`);
  await expect(page.locator("[data-chart]")).toHaveCount(3);
  await calculator.unfold("premium.what_if");
  await expect(calculator.query("premium_sensitivity").locator("tbody tr")).toHaveCount(30);
  await calculator.press("Duration gap");
  for (const [choice, right] of Object.entries({ free: { type: "callable" }, allowance: { type: "yearly_allowance", with_de_489: true }, own: {} })) {
    await calculator.type({ lenders_right: choice });
    const { matched } = commandLine({ question: "duration", loan: loan(), right });
    await expect(page.getByRole("row", { name: /^Matched/ }).getByRole("cell").nth(1)).toHaveText(matched.gap_years.toLocaleString("en", { maximumFractionDigits: 2 }));
  }
});

test("spare money in January is to be repaid then, and not when the allowance lapses", async ({ calculator, context }) => {
  const year = Number(TODAY.slice(0, 4)) + 1;
  await setClock(context, new Date(`${year}-01-10T12:00Z`));
  await calculator.open({ amount: "380000", rate: "4.35", fix: "15", paid_out: "2023-11-10", initial: "1.5", allowance: "5", spare: "15000", savings_return: "2", view: "repay", repay_topic: "spare" }, "spare_money");
  await expect(calculator.next).toContainText(new RegExp(`^(Today|On 10 February ${year}): Repay €15,000, free of charge`));
});
