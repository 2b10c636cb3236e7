// Ten borrowers' tasks. Each starts at the bare address on a phone, is typed key by key, and ends in a verdict and its next step.
import { readFileSync } from "node:fs";
import { commandLine, euros, expect, isBrief, limit, loan, monthsAfterData, PHONE, setClock, showsAbout, test, TODAY } from "./calculator.js";

test.use({ viewport: PHONE, hasTouch: true });

const long = (day) => new Date(day).toLocaleDateString("en-IE", { dateStyle: "long", timeZone: "UTC" });
const annuity = (terms) => ({ type: "annuity", ...terms });

/** A portal says the country, or else its user chooses it. Elsewhere the browser's region does. */
async function startIn(country, calculator, place) {
  await calculator.open();
  if (place === "portal") await calculator.key({ country });
  await expect(calculator.field("country")).toHaveValue(country);
}

function tasks(place) {
  test("1: a house built in stages learns when it can get out, and which part needs attention", async ({ calculator }) => {
    await calculator.open();
    await calculator.key({ amount: "320,000", rate: "2.15", fix: "30.04.2031", paid_out: "September 2017", repayment: "instalment", instalment: "1,250", balance: "221,400" });
    await expect(calculator.root.locator(".verdict .missing")).toHaveText(/still need:\s*Balance as of$/);
    await calculator.key({ balance_on: "31.12.2025" });
    const house = { amount: 320000, rate_pct: 2.15, fix_ends: "2031-04-30", paid_out: "2017-09", repayment: annuity({ instalment: 1250 }), current_balance: 221400, balance_on: "2025-12-31" };
    await expect(calculator.verdict).toHaveText(`Your follow-on loan can wait: ${euros(commandLine({ question: "schedule", loan: house }).balance_at_end)} is left in April 2031.`);
    await expect(calculator.stance).toHaveText("No action needed now");
    await expect(calculator.next).toContainText("On 30 January 2031: Get offers from several lenders.");
    await expect(calculator.lead).toContainText("You could give notice from October 2027, to leave by April 2028. That is unlikely to pay.");
    await expect(calculator.figure).toBeHidden();

    await calculator.press("Add a part");
    await calculator.key({ part2_amount: "50,000", part2_rate: "1.5", part2_fix: "10", part2_paid_out: "June 2016", part2_repayment: "initial", part2_initial: "2" });
    await expect(calculator.verdict).toContainText(/^Part\s2 \(1\.5%\): The fix has ended \(June 2026\)/);
    await expect(calculator.root.getByRole("row", { name: /^Part\s2 The fix has ended/ })).toBeVisible();
    await expect(calculator.lead).toContainText(/Part\s1: You could give notice from October 2027/);
    await expect(calculator.next).toContainText("Today: Look up the rate you now pay.");
    await calculator.press("Enter that rate");
    await expect(calculator.field("part2_rate_after")).toBeFocused();
  });

  test("2: an heir is told to use this year's allowance before it lapses", async ({ calculator }) => {
    await calculator.open();
    await calculator.press("Spare money");
    await calculator.key({ spare: "40,000", savings_return: "2.3", amount: "380,000", rate: "4.35", fix: "15", paid_out: "November 2023", initial: "1.5", balance: "361,200", balance_on: TODAY });
    await expect(calculator.root.locator(".verdict .missing")).toHaveText(/still need:\s*Free to repay each year$/);
    await calculator.key({ allowance: "5" });
    const own = loan({ amount: 380000, rate_pct: 4.35, paid_out: "2023-11", repayment: annuity({ initial_pct: 1.5 }), current_balance: 361200 });
    const { saving_gains, advantage } = commandLine({ question: "spare_money", loan: own, penalty: { allowance_pct: 5 }, amount: 40000, savings_return_pct: 2.3 });
    const [repaying, saving] = [saving_gains + advantage, saving_gains].map(Math.round);
    await expect(calculator.verdict).toHaveText(`Repaying is better: it gains ${euros(repaying - saving)} more than saving, by November 2038.`);
    await expect(calculator.root.locator(".ranges b")).toHaveText([repaying, saving].map(euros));
    // The lapse is the step's day only in the year's last quarter.
    const [when, day] = TODAY.slice(5) >= "10" ? [`By 31 December ${TODAY.slice(0, 4)}`, `${TODAY.slice(0, 4)}1231`] : ["", "\\d+"];
    await expect(calculator.next).toContainText(`${when}: Repay €19,000, free of charge.`);
    expect(await calculator.download("Add a reminder")).toMatch(new RegExp(`DTSTART;VALUE=DATE:${day}\r\n.*\r\nSUMMARY:Mortgage: Repay €19\\\\,000`));
  });

  test("3: an ending fix gets one verdict on which offer, how much and when", async ({ calculator }) => {
    await calculator.open();
    await calculator.press("My fix is ending");
    await expect(calculator.field("offer_from")).toHaveValue("same");
    await calculator.key({ offer: "4.05", rival1_rate: "3.75", own_savings: "60,000", savings_return: "2" });
    await calculator.key({ amount: "250,000", rate: "1.3", fix: "10", paid_out: "August 2017", repayment: "instalment", instalment: "900" });
    const ending = loan({ amount: 250000, rate_pct: 1.3, fixed_years: 10, paid_out: "2017-08", repayment: annuity({ instalment: 900 }) });
    const offers = [{ rate_pct: 4.05, same_lender: true }, { rate_pct: 3.75 }];
    const { pay_down, forward } = commandLine({ question: "follow_on", loan: ending, offers, savings: 60000, savings_return_pct: 2 });
    const sums = `${euros(pay_down.amount)} from your savings, ${euros(169419 - Math.round(pay_down.amount))} financed`;
    await expect(calculator.verdict).toHaveText(`We recommend 3.75% for 10 years from another lender: ${sums}. Signing now costs about the same as later.`);
    await expect(calculator.stance).toHaveText("The timing is a close call");
    await expect(calculator.next).toContainText("By 31 May 2027: Have the offer confirmed in writing, and sign it.");
    await expect(calculator.root.getByTestId("follow-on-instalment")).toHaveText(euros(forward.instalment));
    expect(await calculator.download("Calendar file")).toMatch(/DTSTART;VALUE=DATE:20270531\r\n.*\r\nSUMMARY:Mortgage: Have the offer confirmed/);
    await calculator.key({ savings_return: "6" });
    await expect(calculator.verdict).toContainText("from another lender, for the €169,419 left");
    const verdict = await calculator.verdict.textContent();
    await calculator.press("My loan");
    await expect(calculator.verdict).toHaveText(verdict);
  });

  test("4: a seller learns that the bill looks too high, and gets the letter that asks for its calculation", async ({ calculator }) => {
    await calculator.open();
    await calculator.press("Sell or leave early");
    await calculator.key({ leave_on: "03.2027", bill: "14,800", amount: "410,000", rate: "3.95", fix: "10", paid_out: "June 2023", initial: "2", allowance: "0" });
    const sold = loan({ amount: 410000, rate_pct: 3.95, fixed_years: 10, paid_out: "2023-06" });
    const ours = Math.round(commandLine({ question: "penalty", reason: "sale", on: "2027-03-31", lenders_bill: 14800, loan: sold }).bill_basis.amount);
    await expect(calculator.verdict).toHaveText(`The bill of €14,800 looks too high: we get ${euros(ours)}, which is ${euros(14800 - ours)} less.`);
    await expect(calculator.next).toContainText("Today: Ask your lender for its calculation");
    await calculator.next.getByRole("button", { name: "Ask for the calculation" }).tap();
    await expect(calculator.field("borrower")).toBeFocused();
    await expect(calculator.query("letter")).toContainText(/Rückzahlung des oben genannten Darlehens zum 31\.03\.2027[^]*§ 493 Abs\. 5 BGB/);
  });

  test("5: a landlord's saving is after tax, and the notice is one tap away", async ({ calculator }) => {
    await calculator.open();
    await calculator.key({ amount: "200,000", rate: "4.7", fix: "20", paid_out: "February 2010", initial: "2", offer: "3.9", offer_years: "10", tax_relief: "42" });
    const flat = { loan: loan({ amount: 200000, rate_pct: 4.7, fixed_years: 20, paid_out: "2010-02" }), offer: { rate_pct: 3.9, fixed_years: 10 } };
    const decision = commandLine({ question: "decide", ...flat, borrower: { tax_relief_pct: 42 } });
    await expect(calculator.figure).toHaveAttribute("data-value", String(decision.value));
    await expect(calculator.verdict).toContainText("Giving notice now pays: switching saves you about");
    await showsAbout(calculator.verdict, decision.saving_now);
    await expect(calculator.stance).toHaveText("Action recommended");
    await expect(calculator.next).toContainText("Today: Get the offer in writing, then give notice.");
    await isBrief(calculator, calculator.verdict, calculator.next);
    await calculator.next.getByRole("button", { name: "Write the notice" }).tap();
    await calculator.key({ loan_number: "4711" });
    await expect(calculator.query("letter")).toContainText(/Nr\. 4711 nach § 489 Abs\. 1 Nr\. 2 BGB[^]*im Februar 2010 vollständig/);
  });

  test("6: a Bauspar combination gets its true rest, a warning and the letter that asks about it", async ({ calculator }) => {
    await calculator.open();
    await calculator.key({ amount: "180,000", rate: "2.4", fix: "12", paid_out: "June 2018", repayment: "bauspar", bauspar_saving: "310", bauspar_loan_rate: "2.25" });
    const repayment = { type: "bauspar", saving: 310, loan_rate_pct: 2.25 };
    const answer = commandLine({ question: "follow_on", loan: loan({ amount: 180000, rate_pct: 2.4, fixed_years: 12, paid_out: "2018-06", repayment }) });
    await expect(calculator.verdict).toHaveText("Your Bauspar savings look too low: in June 2030 they are about €27,500 short of allotment.");
    await expect(calculator.lead).toContainText("the savings repay €44,640, and €135,360 is left. The Bauspar loan pays if offers are then above 2.25%.");
    await expect(calculator.root.getByTestId("bauspar-value")).toHaveAttribute("data-value", String(answer.rate_cap.value));
    await expect(calculator.root.locator('[data-card="bauspar"]')).toContainText(/no Bausparkasse may promise[^]*Interest and saving a month\s*€670/);
    await expect(calculator.root.locator(".page")).not.toContainText("insurance", { useInnerText: true });
    await expect(calculator.next).toContainText("Today: Ask the Bausparkasse");
    await isBrief(calculator, calculator.verdict, calculator.next);
    await calculator.next.getByRole("button").tap();
    await expect(calculator.query("letter")).toContainText("Zinsbindung 06/2030 endet");
    await calculator.key({ bauspar_minimum: "20" });
    await expect(calculator.verdict).toContainText("Your savings are on course");
  });

  test.describe("in the Netherlands", () => {
    test.use({ locale: "nl-NL" });

    test("7: a loan in three parts learns whether to average, for the parts that matter and with the penalty", async ({ calculator }) => {
      await startIn("nl", calculator, place);
      await calculator.key({ amount: "150.000", rate: "4,6", fix: "20", paid_out: "01-09-2023", repayment: "interest_only", allowance: "10" });
      await calculator.press("Leningdeel toevoegen");
      await calculator.key({ part2_amount: "200.000", part2_rate: "4,4", part2_fix: "10", part2_repayment: "term", part2_term: "30" });
      await calculator.press("Leningdeel toevoegen");
      await calculator.key({ part3_amount: "40.000", part3_rate: "1,6", part3_fix: "20", part3_paid_out: "juni 2021", part3_repayment: "term", part3_term: "30", averaging: "yes" });
      const terms = [[150000, 4.6, 20, "2023-09-01", { type: "interest_only" }], [200000, 4.4, 10, "2023-09-01", annuity({ term_years: 30 })], [40000, 1.6, 20, "2021-06", annuity({ term_years: 30 })]];
      const { parts } = commandLine({ question: "decide", country: "nl", averaging: {}, parts: terms.map(([amount, rate_pct, fixed_years, paid_out, repayment]) => ({ amount, rate_pct, fixed_years, paid_out, repayment })) });
      const penalty = parts.reduce((sum, part) => sum + part.by_right.penalty, 0);
      await expect(calculator.verdict).toContainText(/^Leningdeel\s1 \(4,6%\), Leningdeel\s2 \(4,4%\): Uw rente houden is voorlopig het beste/);
      await expect(calculator.lead).toContainText(`ongeveer € ${(100 * Math.round(penalty / 100)).toLocaleString("nl")}`);
      await expect(calculator.next).toContainText(/^Op 20 \w+ 20\d\d: Bekijk de rente opnieuw\.Zet in agenda/);
      const card = calculator.root.locator('[data-card="averaging"]');
      await expect(card).toContainText(`hoogstens ${parts[1].averaging.highest_rate_pct.toFixed(2).replace(".", ",")}%`);
      await expect(card).toContainText(/Leningdeel 3\s*Deze rente ligt onder die van nu/);
      await calculator.key({ part2_averaged_rate: "4,05" });
      await expect(calculator.verdict).toContainText(/^Leningdeel\s2 \(4,4%\): Rentemiddeling loont/);
      await expect(calculator.next).toContainText("Vandaag: Laat de middelrente van uw eigen bank schriftelijk bevestigen");
      await calculator.key({ part2_averaged_rate: "4,8" });
      await expect(calculator.lead).toContainText("hoger dan de wet toestaat");
    });
  });

  test.describe("in the United States", () => {
    test.use({ locale: "en-US" });

    test("8: a quote is worth taking, in dollars and with the months to break even", async ({ calculator }) => {
      await startIn("us", calculator, place);
      await calculator.key({ amount: "$400,000", rate: "7.25%", fix: "30", paid_out: "October 2023", offer: "6.1", switching_cost: "$5,500" });
      const own = loan({ amount: 400000, rate_pct: 7.25, fixed_years: 30, paid_out: "2023-10", repayment: annuity({ term_years: 30 }) });
      const request = { question: "decide", country: "us", loan: own, offer: { rate_pct: 6.1 }, assumptions: { switching_cost: 5500 } };
      const decision = commandLine(request);
      await expect(calculator.figure).toHaveAttribute("data-value", String(decision.value));
      await expect(calculator.verdict).toContainText("Refinancing now pays: after closing costs you save about $");
      await showsAbout(calculator.verdict, decision.saving_now);
      await expect(calculator.next).toContainText("Today: Get the Loan Estimate and your payoff amount, then lock the rate.");
      await expect(calculator.lead.locator(".rule")).toContainText(`${limit(decision.flip_rate_pct)} or less for 30 years`);
      // The interest falls by about 370 a month.
      await expect(calculator.root.getByText(/Breaks even after\s*1 year,? (and )?[34] months/)).toBeVisible();
      await expect(calculator.root.getByText(`New monthly payment${euros(decision.instalment_over_new_term).replace("€", "$")}`)).toBeVisible();
      await expect(calculator.root.locator(".page")).not.toContainText(/€|German\b|notice|instalment/, { useInnerText: true });
      await isBrief(calculator, calculator.verdict, calculator.next);
      await calculator.key({ points: "1" });
      await expect(calculator.figure).toHaveAttribute("data-value", String(commandLine({ ...request, offer: { rate_pct: 6.1, points: 1 } }).value));
    });
  });

  test.describe("in France", () => {
    test.use({ locale: "fr-FR" });

    test("9: an offer is weighed at French rates and costs, over the loan's own term", async ({ calculator }) => {
      await startIn("fr", calculator, place);
      await calculator.key({ amount: "230 000 €", rate: "4,2", fix: "25", paid_out: "décembre 2023", offer: "3,25" });
      await calculator.suggests("term", "25");
      const own = loan({ amount: 230000, rate_pct: 4.2, fixed_years: 25, paid_out: "2023-12", repayment: annuity({ term_years: 25 }) });
      const request = { question: "decide", country: "fr", loan: own, offer: { rate_pct: 3.25 } };
      const usual = commandLine(request);
      await expect(calculator.verdict).toContainText("Waiting is better: 3.25% would save about");
      await showsAbout(calculator.verdict, usual.saving_now);
      await expect(calculator.lead.locator(".rule")).toContainText(`${limit(usual.flip_rate_pct)} or less`);
      await expect(calculator.next).toContainText(`On ${long(monthsAfterData(2))}: Check rates again.`);
      await isBrief(calculator, calculator.verdict, calculator.figure, calculator.next);

      await calculator.key({ switching_cost: "1000" });
      await expect(calculator.verdict).toContainText("Refinancing now pays");
      await expect(calculator.figure).toHaveAttribute("data-value", String(commandLine({ ...request, assumptions: { switching_cost: 1000 } }).value));
      const shown = async (name) => Number((await calculator.root.getByText(new RegExp(`^${name}€`)).textContent()).replace(/\D/g, ""));
      await calculator.answered();
      const [saving, right, inAll, waiting] = await Promise.all(["Saving after costs", "Right to switch again", "Switching now, in all", "If you decide a month later"].map(shown));
      expect(inAll).toBe(saving + right);
      expect(inAll).toBeGreaterThanOrEqual(waiting);
    });
  });
}

for (const place of ["site", "portal", "file"]) {
  test.describe(place, () => {
    test.use({ place });
    tasks(place);
  });
}

test.describe("three months later", () => {
  test.use({ serviceWorkers: "block" });

  test("10: a returning visitor sees first whether the target rate is reached", async ({ calculator, page, context }) => {
    await calculator.open();
    await calculator.key({ amount: "300,000", rate: "4.2", fix: "20", paid_out: "December 2014", initial: "2" });
    const decision = commandLine({ question: "decide", loan: loan({ rate_pct: 4.2, fixed_years: 20, paid_out: "2014-12" }) });
    const [target, offered] = [limit(decision.flip_rate_pct), `${decision.offer_rate_pct.toFixed(2)}%`];
    await expect(calculator.verdict).toContainText("Waiting is better");
    await calculator.answered();
    const calendar = await calculator.download("Add a reminder");
    expect(calendar).toMatch(new RegExp(`SUMMARY:Mortgage: are offers at ${target} or less\\?\r\n.*\r\n.*\r\nURL:${calculator.url}#v=1&amount=300000&.*&end\r\nRRULE:FREQ=MONTHLY;UNTIL=2034`));
    await calculator.press("Save on this device");
    await expect.poll(() => page.evaluate(() => localStorage.getItem("prepay.looks"))).toContain(TODAY);

    const card = page.locator(".watchlist .card");
    const comeBack = async (months) => {
      await setClock(context, monthsAfterData(months));
      await page.goto("about:blank");
      await page.goto(calculator.url);
    };
    await comeBack(1);
    await expect(card.locator(".stance")).toContainText("Target not reached");
    await expect(card.locator("dd")).toHaveText([target, offered]);
    await expect(card).toContainText(`${target} or less for`);
    await expect(card).toBeInViewport({ ratio: 1 });

    const snapshot = JSON.parse(readFileSync("data/market.json", "utf8"));
    snapshot.de_5_to_10y.rates_pct.push(3.5, 3.1, 2.8);
    await context.route("**/market.json", (route) => route.fulfill({ json: snapshot }));
    for (const visit of [1, 2]) {
      await comeBack(4);
      await expect(card.locator(".stance"), `visit ${visit}`).toHaveText("Target reached");
      await expect(card).toContainText(`Since you looked on ${long(TODAY)}, rates have fallen from ${offered}.`);
    }
    await expect(card).toContainText(/Switching is likely to pay[^]*Today: Get offers from several lenders[^]*The advice was: Wait/);
    await calculator.press("Open €300,000 at 4.2%");
    await expect(calculator.verdict).toContainText("Switching is likely to pay");
    await expect(calculator.next).toContainText("Today: Get offers from several lenders.");
    await page.goBack();
    await expect(card).toBeVisible();

    await comeBack(28);
    await expect(card.locator(".stance")).toContainText(/^We cannot tell: our rates are 2 years/);
  });
});
