import { commandLine, euros, expect, loan, test, TODAY, yearsAgo } from "./calculator.js";

const cents = (value) => value.toLocaleString("en-IE", { style: "currency", currency: "EUR" });

test("a contract is copied in as it is written, and gives its own balance", async ({ calculator }) => {
  await calculator.open();
  await calculator.unfold("loan.more");
  await calculator.type({ amount: "150000", paid_out: "17.10.2022", repayment: "instalment", instalment: "700", fix_ends: "31.07.2037", effective_rate: "3.62", costs: "535", due_day: "31", free_months: "12" });
  await calculator.type({ change1_date: "30.04.2026", change1_instalment: "850" });
  const contract = {
    amount: 150000, paid_out: "2022-10-17", fix_ends: "2037-07-31", effective_rate_pct: 3.62, costs: 535, due_day: 31, interest_only_months: 12,
    repayment: { type: "annuity", instalment: 700 }, instalment_changes: [{ date: "2026-04-30", instalment: 850 }],
  };
  await calculator.agreesWith({ loan: contract });
  await calculator.unfold("schedule");
  const { balance_at_end, aprc_pct, whole_term } = commandLine({ question: "schedule", loan: contract });
  await expect(calculator.query("schedule").locator("tbody tr").last()).toContainText(cents(balance_at_end));
  await expect(calculator.query("schedule")).toContainText(`whole term${aprc_pct.toFixed(2)}%`);
  await expect(calculator.query("schedule")).toContainText(cents(whole_term.total_cost));

  await calculator.type({ fix: "15" });
  await expect(calculator.note("fix_ends")).toContainText("Please empty one of the two");
});

test("parts are added, valued together and one by one, and removed", async ({ calculator, page }) => {
  await calculator.open({ paid_out: yearsAgo(11), fix: "20", rate: "4.8" });
  await calculator.press("Add a part");
  await calculator.type({ part2_amount: "50.000", part2_rate: "1,2", part2_fix: "20", part2_initial: "3" });
  const first = loan({ paid_out: yearsAgo(11), fixed_years: 20, rate_pct: 4.8 });
  const parts = [first, { ...first, amount: 50000, rate_pct: 1.2, repayment: { type: "annuity", initial_pct: 3 } }];
  await calculator.agreesWith({ parts });
  await expect(page.getByRole("row", { name: /^Part\s2 Keep the loan/ })).toBeVisible();
  await expect(calculator.verdict).toContainText(/^Part\s1 \(4\.8%\):/);
  await expect(page).toHaveURL(/part2_initial=3/);
  await page.reload();
  await calculator.agreesWith({ parts });
  for await (const tab of calculator.everyView()) {
    await expect(tab).toHaveAttribute("aria-current", "true");
    await expect(calculator.verdict).toBeVisible();
    await expect(page.locator('[data-state]:not([data-state="done"])')).toHaveCount(0);
  }
  await calculator.press("My loan");
  await calculator.press("Remove this part");
  await calculator.agreesWith({ loan: first });
});

test("where fixes end apart, the verdict names only what is due at the first end", async ({ calculator }) => {
  const [long, short] = [loan({ paid_out: yearsAgo(3) }), loan({ amount: 100000, rate_pct: 2.1, fixed_years: 10, paid_out: yearsAgo(8) })];
  await calculator.open({ paid_out: long.paid_out, parts: "2", part2_amount: "100000", part2_rate: "2.1", part2_fix: "10", part2_paid_out: short.paid_out, part2_initial: "2" });
  await expect(calculator.verdict).toContainText(`${euros(commandLine({ question: "schedule", loan: short }).balance_at_end)} is left in`);
  await expect(calculator.root.getByText("For all parts, once their fixes have ended")).toBeVisible();
  await expect(calculator.root.locator(".handout")).toContainText(/Number of parts\s*2/);
});

test("a link that names a Bauspar combination asks for what is missing", async ({ calculator, page }) => {
  await page.goto(`${calculator.url}#v=1&amount=300000&repayment=bauspar&end`);
  await expect(calculator.note("bauspar_saving")).toContainText("Please fill this in");
  await expect(calculator.note("bauspar_loan_rate")).toContainText("Please fill this in");
  await calculator.type({ bauspar_saving: "2000", bauspar_loan_rate: "2.5" });
  await expect(calculator.note("bauspar_saving")).toContainText("This saves €360,000.00, more than the loan");
  await calculator.type({ bauspar_saving: "700" });
  await calculator.agreesWith({ loan: loan({ repayment: { type: "bauspar", saving: 700, loan_rate_pct: 2.5 } }) });
  await expect(page.locator('[data-card="bauspar"]')).toContainText("€174,000 is left");
});

test("a variable rate is weighed against a fix, and a limit gives its rule", async ({ calculator, page }) => {
  await calculator.open({ rate_kind: "variable" });
  await expect(calculator.field("fix")).toHaveCount(0);
  await calculator.type({ amount: "200000", rate: "3.2", paid_out: yearsAgo(3), initial: "2", offer: "3.9", most_per_month: "1200" });
  const own = loan({ amount: 200000, rate_pct: 3.2, paid_out: yearsAgo(3), fixed_years: null, variable: true });
  const { variable } = commandLine({ question: "decide", loan: own, offer: { rate_pct: 3.9 }, most_per_month: 1200 });
  await expect(calculator.verdict).toContainText("Staying variable is cheaper on average");
  await expect(page.locator(".lead")).toContainText(`a bad case makes that ${euros(variable.stay.bad_case_instalment)}`);
  await expect(page.locator(".lead")).toContainText(`when offers reach ${(Math.floor(100 * variable.limit.trigger_rate_pct) / 100).toFixed(2)}%`);
  await calculator.type({ most_per_month: String(Math.ceil(variable.fix.instalment)) });
  await expect(calculator.verdict).toContainText("We recommend fixing now");
  await calculator.press("Fixed rate?");
  await expect(calculator.field("fix")).toBeVisible();
});

test("a fix that nobody renewed asks for its rate, and is then a variable loan", async ({ calculator }) => {
  await calculator.open({ paid_out: yearsAgo(11), fix: "10", rate: "1.5" });
  await calculator.press("Enter that rate");
  await expect(calculator.field("rate_after")).toBeFocused();
  await calculator.type({ rate_after: "5.9", offer: "3.9" });
  await expect(calculator.verdict).toContainText("Fixing pays: at 3.90% you save");
});

test("the follow-on loan's repayment can be set years before the fix ends", async ({ calculator }) => {
  await calculator.open({ rate: "4.6", fix: "15", paid_out: yearsAgo(8) });
  await calculator.unfold("follow_on");
  for (const key of ["paid_off_in", "new_initial"]) await expect(calculator.field(key)).toBeVisible();
});

test("a statement is enough, until an allowance needs the amount", async ({ calculator, page }) => {
  await calculator.open();
  await calculator.type({ balance: "221400", balance_on: TODAY, repayment: "instalment", instalment: "1450", rate: "4.6", fix: "15", paid_out: yearsAgo(9) });
  await calculator.agreesWith({ loan: loan({ amount: null, current_balance: 221400, rate_pct: 4.6, paid_out: yearsAgo(9), repayment: { type: "annuity", instalment: 1450 } }) });
  await expect(page.locator(".lead")).toContainText("we estimate the original amount");
  await calculator.press("Spare money");
  await calculator.type({ spare: "5000", savings_return: "2", allowance: "5" });
  await expect(calculator.note("amount")).toContainText("the yearly allowance is a share of it");
  await calculator.type({ amount: "280000" });
  await calculator.answered("spare_money");
});

test("spare money counts a lower risk class", async ({ calculator, page }) => {
  await calculator.open({ view: "repay", repay_topic: "spare", country: "nl", amount: "240000", rate: "2", fix: "20", repayment: "interest_only", paid_out: yearsAgo(5) }, "spare_money");
  await calculator.type({ spare: "20000", savings_return: "4" });
  await expect(calculator.verdict).toContainText("Saving is better");
  await calculator.type({ rate_change1_rate: "1.85", rate_change1_balance: "235000" });
  await expect(page.locator(".lead")).toContainText("Repaying €5,001 lowers the rate on the whole balance to 1.85%");
});

test("a mover learns what the cheap rate is worth", async ({ calculator }) => {
  await calculator.open({ view: "repay", repay_topic: "leave", rate: "1.2", paid_out: yearsAgo(6) }, "penalty");
  await calculator.type({ buys_again: "yes", new_rate: "4.1" });
  const { keeping_rate } = commandLine({ question: "penalty", reason: "sale", buys_again: true, offer: { rate_pct: 4.1 }, loan: loan({ rate_pct: 1.2, paid_out: yearsAgo(6) }) });
  await expect(calculator.verdict).toContainText(`Taking the loan along pays: it gains about ${euros(1000 * Math.round(keeping_rate.advantage / 1000))}`);
});

test("a combination is compared with a plain long fix at its own monthly payment", async ({ calculator, page }) => {
  await calculator.open({ view: "compare", compare_for: "new", amount: "250000" }, "compare");
  await calculator.type({ offer1_fix: "12", offer1_rate: "3.9", offer1_saving: "520", offer1_loan_rate: "2.25", offer1_bauspar_fee: "4000", offer2_fix: "20", offer2_rate: "4.3" });
  const offers = [{ rate_pct: 3.9, fixed_years: 12, bauspar: { saving: 520, loan_rate_pct: 2.25, fee: 4000 } }, { rate_pct: 4.3, fixed_years: 20 }];
  const answer = commandLine({ question: "compare", loan: loan({ amount: 250000 }), offers });
  await calculator.suggests("shared_instalment", "1,332.50");
  await expect(page.getByRole("row", { name: /whole term/ })).toContainText(answer.offers.map((offer) => `${offer.aprc_pct.toFixed(2)}%`).join(""));
  await expect(page.locator(".lead .notice")).toContainText("Offer 1 (Bauspar) saves too little");
});

test("an offer can be a package, for the end of the fix", async ({ calculator, page }) => {
  const fields = { paid_out: yearsAgo(8), fix: "10", rate: "1.5", view: "compare", compare_for: "fix_end", offer1_second_amount: "50000", offer1_second_rate: "2", offer1_second_fix: "10", offer2_costs: "900", offer2_lender: "same" };
  await calculator.open(fields, "compare");
  const offers = [{ parts: [{ rate_pct: 3.84, fixed_years: 10 }, { amount: 50000, rate_pct: 2, fixed_years: 10 }] }, { rate_pct: 4.05, fixed_years: 15, costs: 900, same_lender: true }];
  const answer = commandLine({ question: "compare", starts: "fix_end", loan: loan({ paid_out: yearsAgo(8), fixed_years: 10, rate_pct: 1.5 }), offers });
  await expect(page.getByRole("row", { name: "Effective rate over the fix" })).toContainText(answer.offers.map((offer) => `${offer.effective_rate_pct.toFixed(2)}%`).join(""));
});
