import { commandLine, euros, expect, loan, test, yearsAgo } from "./calculator.js";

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
  await expect(page.getByText(/are for part 1, which is the first to act on/)).toBeVisible();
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

test("a Bauspar combination and a variable rate are never valued as something else unsaid", async ({ calculator }) => {
  await calculator.open({ repayment: "bauspar" });
  await expect(calculator.note("repayment")).toContainText("the Bauspar contract is not counted");
  await calculator.agreesWith({ loan: loan({ repayment: { type: "interest_only" } }) });
  await calculator.unfold("loan.more");
  await calculator.type({ rate_kind: "variable" });
  await expect(calculator.note("rate_kind")).toContainText("three months' notice");
  await expect(calculator.query("value")).toHaveAttribute("data-state", "stale");
});

test("an offer can be a package, for the end of the fix", async ({ calculator, page }) => {
  const fields = { paid_out: yearsAgo(8), fix: "10", rate: "1.5", view: "compare", compare_for: "fix_end", offer1_second_amount: "50000", offer1_second_rate: "2", offer1_second_fix: "10", offer2_costs: "900", offer2_lender: "same" };
  await calculator.open(fields, "compare");
  const offers = [{ parts: [{ rate_pct: 3.84, fixed_years: 10 }, { amount: 50000, rate_pct: 2, fixed_years: 10 }] }, { rate_pct: 4.05, fixed_years: 15, costs: 900, same_lender: true }];
  const answer = commandLine({ question: "compare", starts: "fix_end", loan: loan({ paid_out: yearsAgo(8), fixed_years: 10, rate_pct: 1.5 }), offers });
  await expect(page.getByRole("row", { name: "Effective rate over the fix" })).toContainText(answer.offers.map((offer) => `${offer.effective_rate_pct.toFixed(2)}%`).join(""));
});
