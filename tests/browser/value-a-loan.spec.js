import { expect, loan, test, TODAY, USUAL, yearsAgo } from "./calculator.js";

test("the page opens on a computed example", async ({ calculator, page }) => {
  await calculator.open();
  await calculator.agreesWith({ loan: loan() });
  await expect(calculator.note("market_rate")).toHaveText(/estimate for \d+ \w+ 20\d\d/);
  await calculator.suggests("market_rate", /^\d\.\d+$/);
  await expect(page.locator(".rule").first()).toContainText(/switching pays at \d\.\d\d% or less/);
  await expect(page.getByText("not financial or legal advice")).toBeVisible();
});

test("a typed loan gives the command line's value", async ({ calculator, page }) => {
  await calculator.open();
  await calculator.type({ amount: "350 000 €", rate: "3,85", fix: "20", paid_out: "15.03.2019", initial: "2.5 %", market_rate: "3.6" });
  const typed = loan({ amount: 350000, rate_pct: 3.85, fixed_years: 20, paid_out: "2019-03-15", repayment: { type: "annuity", initial_pct: 2.5 } });
  const { optimal_rule: rule } = await calculator.agreesWith({ loan: typed, market: { mortgage_rate_pct: 3.6 } });
  const shown = Number((await calculator.figure.textContent()).replace(/\D/g, ""));
  expect(Math.abs(shown / rule.value - 1)).toBeLessThan(0.015);
  await expect(calculator.query("value")).toContainText("16 March 2029");
  await expect(page.getByText(`standard error €${rule.std_error.toFixed(1)}`.slice(0, -2))).toBeAttached();
});

test("an old loan with a typed balance can give notice today", async ({ calculator }) => {
  await calculator.open();
  await calculator.unfold("loan.more");
  await calculator.type({ amount: "300.000", rate: "4.05", fix: "15", paid_out: yearsAgo(11), repayment: "instalment", instalment: "1.600", balance: "150.000", balance_on: TODAY });
  await calculator.agreesWith({ loan: loan({ paid_out: yearsAgo(11), repayment: { type: "annuity", instalment: 1600 }, current_balance: 150000 }) });
  await expect(calculator.query("value")).toContainText("This month, switching pays at");
});

test("a ten-year fix is explained, and a forward agreement gives it an option", async ({ calculator }) => {
  await calculator.open({ fix: "10", paid_out: "2026-06-30" });
  await expect(calculator.figure).toHaveText("€0");
  await expect(calculator.figure).toBeHidden();
  await expect(calculator.query("value")).toContainText("Your fix runs until 30 June 2036");
  await calculator.unfold("loan.more");
  await calculator.type({ lender: "same", agreed: "20 July 2023" });
  await calculator.agreesWith({ loan: loan({ fixed_years: 10, paid_out: "2026-06-30", agreed_with_same_lender: "2023-07-20" }) });
  await expect(calculator.query("value")).toContainText("21 July 2033");
});

test("assumptions can be changed, set to the paper's and reset", async ({ calculator }) => {
  await calculator.open();
  await calculator.type({ outlook: "forward" });
  await calculator.agreesWith({ loan: loan(), model: { type: "hull_white" } });
  await calculator.type({ outlook: "history", long_run: "4" });
  await calculator.agreesWith({ loan: loan(), model: { long_run_pct: 4 } });
  await calculator.press("Use the study's conventions");
  await calculator.agreesWith({ loan: loan(), model: { type: "exp_vasicek" }, assumptions: { switching_cost: 0, refinancing: "curve", discount_to: "exercise" } });
  await calculator.press("Reset assumptions");
  await calculator.agreesWith({ loan: loan() });
});

test("each chart has a table, which stays open across edits", async ({ calculator, page }) => {
  await calculator.open(USUAL);
  for (const id of ["outcomes", "balance", "futures"]) await calculator.unfold(id);
  for (const id of ["chart.target", "chart.rates", "chart.savings", "chart.thresholds", "chart.balance", "rule.table", "schedule"]) {
    await calculator.unfold(id);
    await expect(page.locator(`details[data-id="${id}"] tbody tr`).nth(5)).toBeAttached();
  }
  await calculator.type({ fix: "20" });
  await expect(page.locator('details[data-id="rule.table"] tbody tr')).toHaveCount(114);
  await expect(page.locator('details[data-id="schedule"] tbody tr')).toHaveCount(240);
});

test.describe("in a German browser", () => {
  test.use({ locale: "de-CH" });

  test("the page is German and can be switched", async ({ calculator, page }) => {
    await calculator.open();
    await expect(page.locator("html")).toHaveAttribute("lang", "de");
    await expect(calculator.figure).toHaveText(/^[\d.]+\s€$/);
    await calculator.type({ amount: "250.000", rate: "vier" });
    await expect(calculator.note("rate")).toContainText("Bitte einen Prozentwert");
    await calculator.press("English");
    await expect(calculator.field("amount")).toHaveValue("250,000");
    await expect(calculator.field("rate")).toHaveValue("vier");
    await expect(calculator.note("rate")).toContainText("Enter a percentage");
  });
});
