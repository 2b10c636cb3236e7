// Borrowers' tasks, each typed key by key and ending in one verdict.
import { commandLine, expect, loan, test } from "./calculator.js";

const euros = (value) => `€${Math.round(value).toLocaleString("en")}`;

test("a fix that is ending gets its new instalment and a rule", async ({ calculator, page }) => {
  await calculator.open();
  await calculator.type({ amount: "280000", rate: "1.65", fix: "10", paid_out: "03/2018", repayment: "instalment", instalment: "950" });
  const own = loan({ amount: 280000, rate_pct: 1.65, fixed_years: 10, paid_out: "2018-03", repayment: { type: "annuity", instalment: 950 } });
  const { amount, waiting, limit } = commandLine({ question: "follow_on", loan: own, most_per_month: 1400 });
  await expect(calculator.verdict).toContainText(`do not sign yet: ${euros(amount)} is left in March 2028`);
  await expect(page.getByTestId("follow-on-instalment")).toHaveText(euros(waiting.middle_instalment));
  await calculator.type({ most_per_month: "1400" });
  await expect(page.getByText(`sign if offers reach ${(Math.floor(100 * limit.trigger_rate_pct) / 100).toFixed(2)}%`)).toBeVisible();
  await calculator.unfold("fix_end_letter");
  await expect(calculator.query("letter")).toContainText("489 Abs. 1 Nr. 1 BGB");
});

test("a sum to spare is repaid or saved", async ({ calculator }) => {
  await calculator.open({ view: "repay", repay_topic: "spare" }, "spare_money");
  await calculator.type({ spare: "8000", savings_return: "2.5" });
  const answer = commandLine({ question: "spare_money", loan: loan(), penalty: { allowance_pct: 5 }, amount: 8000, savings_return_pct: 2.5 });
  await expect(calculator.verdict).toContainText(`Repay: that gains ${euros(answer.saving_gains + answer.advantage)}`);
  await expect(calculator.verdict).toContainText(`saving only ${euros(answer.saving_gains)}`);
});
