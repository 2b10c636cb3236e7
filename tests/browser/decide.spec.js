import { readFileSync } from "node:fs";
import { commandLine, euros, expect, loan, test, TODAY, USUAL, yearsAgo } from "./calculator.js";

const OLD = { paid_out: yearsAgo(11), fix: "20", rate: "4.8" };
const pages = (pdf) => pdf.toString("latin1").match(/\/Type\s*\/Page\b/g).length;

test("the answer flips at the flip rate", async ({ calculator, page }) => {
  await calculator.open(OLD);
  const request = { question: "decide", loan: loan({ paid_out: OLD.paid_out, fixed_years: 20, rate_pct: 4.8 }), assumptions: { switching_cost: 900 } };
  const flip = Math.floor(100 * commandLine(request).flip_rate_pct) / 100;
  await calculator.type({ offer: flip.toFixed(2), switching_cost: "900" });
  await expect(calculator.verdict).toContainText("Switching only just beats waiting");
  await expect(calculator.query("value")).toContainText(`${flip.toFixed(2)}% or less`);
  await expect(page.getByText("two weeks after the loan's end")).toBeVisible();
  await calculator.type({ offer: (flip + 0.01).toFixed(2) });
  await expect(calculator.verdict).toContainText("Waiting is only just better");
  await calculator.type({ offer: (flip - 0.11).toFixed(2) });
  await expect(calculator.verdict).toContainText("Giving notice now pays");
  await calculator.type({ offer: (flip + 0.12).toFixed(2) });
  await expect(calculator.verdict).toContainText("Waiting is better");
  await calculator.press("Deutsch");
  await expect(calculator.verdict).toContainText("Abwarten ist besser");
});

test("a cheap loan is told to stay", async ({ calculator }) => {
  await calculator.open({ paid_out: yearsAgo(6), rate: "1.1" });
  await expect(calculator.verdict).toContainText("This loan is worth keeping");
});

test("the letter gives notice on a part, and names no more of the date than was given", async ({ calculator }) => {
  await calculator.open({ ...OLD, paid_out: "2011-07" });
  await calculator.unfold("letter");
  await calculator.type({ notice_amount: "50.000", security: "assign", new_lender: "Neue Bank AG" });
  await expect(calculator.query("letter")).toContainText(/Teilbetrag von 50\.000,00 EUR[^]*im Juli 2011 vollständig[^]*an Neue Bank AG ab/);
});

test("the example's date never stands in a letter", async ({ calculator }) => {
  await calculator.open({ ...OLD, examples: "paid_out" });
  await calculator.unfold("letter");
  await expect(calculator.note("paid_out")).toContainText("The letter needs your own date");
  await expect(calculator.query("letter")).toHaveAttribute("data-state", "stale");
  await expect(calculator.query("letter")).not.toContainText("ausgezahlt");
});

test("the letter keeps markup as text, stays out of the link and prints alone", async ({ calculator, page }) => {
  await calculator.open(OLD);
  await calculator.unfold("letter");
  const markup = '<img src=x onerror="alert(1)">*{0}*';
  for (const key of ["borrower", "second_borrower", "address", "lender_name", "lender_address", "loan_number"]) await calculator.type({ [key]: `${key} ${markup}` });
  await expect(calculator.query("letter")).toContainText(`Nr. loan_number ${markup} nach § 489 Abs. 1 Nr. 2 BGB`);
  await expect(page.locator("img")).toHaveCount(0);
  await calculator.type({ offer: "3.01" });
  await expect(page).toHaveURL(/offer=3\.01/);
  expect(page.url()).not.toContain("img");

  await calculator.answered("letter");
  await page.evaluate(() => (globalThis.print = () => {}));
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await calculator.press("Copy the text");
  await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toMatch(/^borrower <img[^]*Mit freundlichen Grüßen/);
  await calculator.press("Print the letter");
  await page.emulateMedia({ media: "print" });
  expect(await page.locator("body").innerText()).toMatch(/^borrower <img[^]*Mit freundlichen Grüßen[^]*\*\s*$/);
  await expect(page.locator("#print-alone .subject")).toHaveCSS("font-weight", "700");
  // With the page's margins of 16 and 14 mm, that is the address zone of a window envelope.
  const { x, y } = await page.locator("#print-alone .recipient").evaluate((address) => ({ x: address.offsetLeft, y: address.offsetTop }));
  expect([16 + (x * 25.4) / 96, 14 + (y * 25.4) / 96].map(Math.round)).toEqual([25, 63]);
  expect(pages(await page.pdf({ preferCSSPageSize: true }))).toBe(1);
});

test("the calendar and the schedule are the command line's files", async ({ calculator, page }) => {
  await calculator.open();
  const events = (calendar) => calendar.replaceAll("\r\n ", "").match(/^(UID|DTSTART|SUMMARY).*/gm);
  expect(events(await calculator.download("Calendar file"))).toEqual(expect.arrayContaining(events(commandLine({ question: "document", kind: "calendar", language: "en", loan: loan() }).text)));
  await calculator.unfold("repayment");
  for (const [language, name, kind] of [["en", "Schedule as CSV", "schedule"], ["de", "Tilgungsplan als CSV", "schedule"]]) {
    if (language === "de") await calculator.press("Deutsch");
    const [download] = await Promise.all([page.waitForEvent("download"), calculator.press(name)]);
    const wanted = commandLine({ question: "document", kind, language, loan: loan() });
    expect([download.suggestedFilename(), readFileSync(await download.path(), "utf8")]).toEqual([wanted.file_name, wanted.text]);
  }
});

for (const [locale, fields] of [["en-GB", {}], ["de-DE", { ...OLD, rate: "4.2", balance: "150000", lender: "same", agreed: yearsAgo(12) }]]) {
  test.describe(locale, () => {
    test.use({ locale });

    test("the handout fits two pages, with inputs, result, charts and the data's date", async ({ calculator, page }) => {
      await calculator.open({ amount: "300000", ...fields }, "robustness");
      await page.emulateMedia({ media: "print" });
      for (const part of [".handout", ".headline", ".rule", ".timeline", '[data-chart="chart.target"]', ".print-only li", "footer"]) await expect(page.locator(part).first()).toBeVisible();
      await expect(page.locator(".handout")).toContainText(/300.000/);
      expect(pages(await page.pdf({ preferCSSPageSize: true }))).toBeLessThanOrEqual(2);
    });
  });
}

test("the range stands beside the headline, with the inputs that matter and the past", async ({ calculator, page }) => {
  await calculator.open(USUAL, "robustness");
  const { low, high } = commandLine({ question: "robustness", loan: loan() });
  const shown = (await page.getByText(/Depending on future rates/).textContent()).match(/€[\d,]+/g).map((text) => Number(text.replace(/\D/g, "")));
  expect(Math.max(Math.abs(shown[0] / low - 1), Math.abs(shown[1] / high - 1))).toBeLessThan(0.015);
  await calculator.unfold("sure");
  await expect(page.locator('[data-chart="chart.inputs"] li')).toHaveCount(4);
  await calculator.unfold("past");
  const { mean } = commandLine({ question: "backtest" });
  await expect(calculator.query("backtest")).toContainText(`Our monthly target rate€${Math.round(mean.optimal).toLocaleString("en")}`);
  await expect(calculator.query("backtest")).toContainText("one long fall in rates");
});

test("tax and plans to sell are entered once, and count in every decision", async ({ calculator, page }) => {
  await calculator.open(OLD);
  await calculator.key({ offer: "3.5", offer_years: "10" });
  await calculator.unfold("circumstances");
  await expect(page.getByText("A landlord deducts interest")).toBeVisible();
  await calculator.key({ tax_relief: "42", sell_in: "0" });
  await calculator.field("sell_in").blur();
  await expect(calculator.note("sell_in")).toContainText("between half a year and 100 years");
  await calculator.key({ sell_in: "5", costs_paid: "new_loan" });
  const own = { loan: loan({ paid_out: OLD.paid_out, fixed_years: 20, rate_pct: 4.8 }), borrower: { tax_relief_pct: 42 } };
  const assumptions = { moving_pct: Number((100 * (1 - Math.exp(-1 / 5))).toFixed(4)), costs_financed: true };
  const decision = commandLine({ question: "decide", ...own, assumptions, offer: { rate_pct: 3.5, fixed_years: 10 } });
  await expect(calculator.figure).toHaveAttribute("data-value", String(decision.value));
  await expect(page.getByText(`Pays for itself after${decision.by_right.payback_months} months`)).toBeVisible();
  await calculator.press("Spare money");
  const spare = commandLine({ question: "spare_money", ...own, amount: 5000, savings_return_pct: 2, penalty: { allowance_pct: 5 } });
  await expect(page.locator(".ranges b").first()).toHaveText(euros(spare.saving_gains + spare.advantage));
});

test("offers are compared as on the command line", async ({ calculator, page }) => {
  await calculator.open(USUAL);
  await calculator.press("Compare offers");
  await calculator.type({ offer_count: "4" });
  await expect(calculator.note("offer4_rate")).toContainText("Please fill this in");
  await calculator.type({ offer_count: "2", offer1_rate: "3,5", offer1_fees: "900", offer2_fix: "20", offer2_rate: "4,1" });
  const offers = [{ rate_pct: 3.5, fixed_years: 10, fees: 900 }, { rate_pct: 4.1, fixed_years: 20 }];
  const answer = commandLine({ question: "compare", loan: loan({ rate_pct: 3.5, fixed_years: 10, paid_out: TODAY }), offers });
  const hundreds = (value) => `€${(100 * Math.round(value / 100)).toLocaleString("en")}`;
  await expect(page.getByRole("row", { name: "Interest and fees" })).toHaveText(`Interest and fees over the longest fix${answer.offers.map((offer) => hundreds(offer.expected_cost)).join("")}`);
  await expect(page.getByRole("row", { name: "the longest fix wins" })).toContainText(`${answer.offers[0].break_even_rate_pct.toFixed(2)}%`);
  await expect(calculator.query("compare")).toContainText(/Offer 1 \(10 years\) is the cheapest.*Offer 2 \(20 years\) is the safest.*bad case/);
  await calculator.press("Deutsch");
  await expect(calculator.query("compare")).toContainText("Angebot 1 (10 Jahre)");
});

test("a comparison says what it leaves out", async ({ calculator }) => {
  const offers = { view: "compare", offer1_fix: "20", offer1_rate: "3.2", offer1_costs: "2500", offer2_fix: "20", offer2_rate: "3.4", market_rate: "3.3" };
  await calculator.open({ ...offers, country: "fr", amount: "220000", repayment: "term", term: "20", sell_in: "8" }, "compare");
  await expect(calculator.lead).toContainText("Any penalty on your sale is not counted");
  await calculator.open({ ...offers, compare_for: "balance", amount: "220000", rate: "4", fix: "10", paid_out: yearsAgo(5), initial: "2", yearly_extra: "5000", offer1_costs: "9000", offer1_fix: "10", offer1_rate: "2.9", offer2_fix: "10" }, "compare");
  await expect(calculator.lead).toContainText("compared without your extra repayments");
  await calculator.press("Enter a yearly sum");
  await expect(calculator.field("shared_budget")).toBeFocused();
});
