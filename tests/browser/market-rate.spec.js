// What the page says of its market rate, and does without a current one.
import { commandLine, expect, loan, monthsAfterData, setClock, test, yearsAgo } from "./calculator.js";

const DEAR = { amount: "250000", rate: "5.5", fix: "25", paid_out: "2014-11-15", repayment: "initial", initial: "2" };
const dear = loan({ amount: 250000, rate_pct: 5.5, fixed_years: 25, paid_out: "2014-11-15" });

test("the rate is called an estimate, with its date and its source", async ({ calculator, page }) => {
  await calculator.open(DEAR);
  const { market, decision } = await calculator.agreesWith({ loan: dear, offer: {} });
  await calculator.suggests("market_rate", String(market.mortgage_rate_pct));
  await expect(calculator.verdict).toContainText(`at an estimated ${decision.offer_rate_pct.toFixed(2)}%`);
  await expect(calculator.note("market_rate")).toContainText(/10-year fix; estimate for \d+/);
  const origin = page.getByText("The starting rate is an estimate for").first();
  await calculator.uncover(origin);
  await expect(origin).toContainText(new RegExp(`average of ${market.published_rate_pct.toFixed(2)}% in \\w+ \\d+ \\(ECB\\)`));
});

test("a country without a rate asks for one, and takes an offer for it", async ({ calculator, page }) => {
  await calculator.open(DEAR);
  await calculator.key({ country: "se" });
  await expect(page.locator(".verdict").getByText("We have no market rate for this country.")).toBeVisible();
  await expect(calculator.figure).toBeHidden();
  await calculator.suggests("market_rate", "");
  await calculator.key({ offer: "3.1" });
  const decision = commandLine({ question: "decide", country: "se", loan: dear, offer: { rate_pct: 3.1 } });
  await expect(calculator.figure).toHaveAttribute("data-value", String(decision.value));
});

test("a rate and costs that were typed for one country do not count in another", async ({ calculator, page }) => {
  await calculator.open(DEAR);
  await calculator.key({ market_rate: "3.5", switching_cost: "600", country: "dk" });
  await expect(page.locator(".verdict").getByText("We have no market rate for this country.")).toBeVisible();
  await calculator.suggests("switching_cost", "3,438");
});

test("old data names no target rate where the penalty follows the market", async ({ calculator, page, context }) => {
  await setClock(context, monthsAfterData(16));
  await calculator.open({ ...DEAR, country: "nl" });
  await expect(calculator.verdict).toContainText("We need a current rate");
  await expect(page.locator(".lead .rule")).toContainText("That depends on the current rate.");
});

test("old data gives its age and the rule, and asks for a rate in place of an order", async ({ calculator, page, context }) => {
  await calculator.open(DEAR);
  for (const [months, verdict, warning] of [[4, "Switching is likely to pay"], [5, "We need a current rate", "5 months"], [24, "We need a current rate", "2 years"]]) {
    await setClock(context, monthsAfterData(months));
    await page.reload();
    await expect(calculator.verdict).toContainText(verdict);
    await expect(page.getByText(/^Our market rate is/)).toHaveText(warning ? [`Our market rate is ${warning} old`] : []);
    await expect(page.locator(".lead .rule")).toContainText(/\d% or less/);
  }
  await page.getByRole("button", { name: "Enter a current rate" }).first().click();
  await expect(calculator.field("market_rate")).toBeFocused();
  await page.keyboard.type("3.5");
  await expect(calculator.verdict).toContainText(/Switching is likely to pay: at \d/);
  await expect(page.getByText(/^Our market rate is/)).toHaveCount(0);
});

test("old data prices no forward loan", async ({ calculator, page, context }) => {
  await setClock(context, monthsAfterData(24));
  await calculator.open({ ...DEAR, rate: "1.5", fix: "10", paid_out: yearsAgo(7.25) });
  await expect(page.getByTestId("follow-on-instalment")).toBeVisible();
  const price = page.getByText(/^A forward loan at/).first();
  await expect(price).toBeHidden();
  await calculator.key({ market_rate: "3.5" });
  await expect(price).toBeVisible();
});

test("an offer far above the market gets a warning beside its verdict", async ({ calculator, page }) => {
  await calculator.open({ country: "us", amount: "400000", rate: "7.9", fix: "30", paid_out: "2023-10-15", market_rate: "6.5", offer: "7.5" });
  await expect(page.locator(".lead")).toContainText("This quote is well above the market.");
  await expect(page.locator(".lead")).not.toContainText("lock the rate");
  await calculator.key({ offer: "6.6" });
  await expect(page.locator(".lead")).toContainText("lock the rate");
  await expect(page.locator(".lead")).not.toContainText("above the market");
});

test("a dear offer does not turn a switch that pays into a loan to keep", async ({ calculator, page }) => {
  await calculator.open({ ...DEAR, market_rate: "3.9" });
  await calculator.key({ offer: "6.5" });
  await expect(calculator.verdict).toContainText("Look for a better offer than 6.50%");
  await expect(page.locator(".lead")).toContainText("Get offers from several lenders.");
  await expect(page.locator(".lead").getByTestId("option-value")).toBeHidden();
  await expect(page.getByText("These figures are for your offer.")).toBeVisible();
  await expect(page.getByText("Where rates may go")).toBeHidden();
});

test("a very dear offer is advised only once the borrower says that there is no better one", async ({ calculator, page }) => {
  await calculator.open({ ...DEAR, rate: "7.5", market_rate: "3.9" });
  await calculator.key({ offer: "5.5" });
  const lead = page.locator(".lead");
  await expect(calculator.verdict).toContainText("Look for a better offer than 5.50%");
  await expect(lead).toContainText("If you can get no better offer, we advise: Give notice now.");
  await lead.getByRole("button", { name: "Recalculate that way" }).click();
  await expect(calculator.verdict).toContainText("Giving notice now pays");
  await expect(lead).toContainText("Assumed: you can get no better offer.");
  await expect(lead).not.toContainText("well above the market");
  await expect(page).toHaveURL(/later_offers=best/);
});

test("beside a penalty, a saving says that it comes of a notice, and whose figures follow", async ({ calculator, page }) => {
  const cheap = { parts: "2", part2_amount: "80000", part2_rate: "1.5", part2_fix: "15", part2_paid_out: "2020-02-01", part2_repayment: "initial", part2_initial: "2" };
  await calculator.open({ ...DEAR, ...cheap, market_rate: "3.9", offer: "4.9", allowance: "0", view: "repay", repay_topic: "leave", reason: "refinancing" }, "penalty");
  await expect(calculator.verdict).toContainText("Look for a better offer than 4.90%");
  await expect(page.locator(".lead")).toContainText("The saving above is for a notice");
  await expect(page.getByText("These figures are for Part 1, with your offer.")).toBeVisible();
});

test("the figures of a switch add up", async ({ calculator, page }) => {
  await calculator.open({ country: "fr", amount: "250000", rate: "4.6", fix: "20", paid_out: "2023-11-15", offer: "3.1" });
  const shown = async (name) => Number((await page.getByText(new RegExp(`^${name}€`)).first().textContent()).replace(/\D/g, ""));
  const [interest, penalty, costs, saving] = await Promise.all(["Interest saved, in today's money", "Penalty", "Switching costs", "Saving after costs"].map(shown));
  expect(costs).toBe(5000);
  expect(interest - penalty - costs).toBe(saving);
});
