// Further borrowers' and advisers' tasks, typed key by key.
import { commandLine, euros, expect, isBrief, limit, loan, PHONE, test, TODAY, USUAL, yearsAgo } from "./calculator.js";

test.use({ viewport: PHONE, hasTouch: true });

const own = (changes) => ({ loan: loan(changes), penalty: { allowance_pct: 5 } });

test("a fix that is ending gets its new instalment and a rule", async ({ calculator }) => {
  await calculator.open();
  await calculator.key({ amount: "280000", rate: "1.65", fix: "10", paid_out: "March 2018", repayment: "instalment", instalment: "950" });
  const ending = loan({ amount: 280000, rate_pct: 1.65, fixed_years: 10, paid_out: "2018-03", repayment: { type: "annuity", instalment: 950 } });
  const answer = commandLine({ question: "follow_on", loan: ending, most_per_month: 1400 });
  const instalment = calculator.root.getByTestId("follow-on-instalment");
  await expect(calculator.verdict).toHaveText(`Your follow-on loan can wait: ${euros(answer.amount)} is left in March 2028.`);
  await expect(instalment).toHaveText(euros(answer.waiting.middle_instalment));
  await expect(calculator.root.getByText(`is insurance: on average it costs ${euros(answer.forward.cost_per_month)} a month`)).toBeVisible();
  await isBrief(calculator, calculator.verdict, instalment);

  await calculator.key({ most_per_month: "1400" });
  await expect(calculator.root.locator(".lead .rule")).toContainText(`sign once offers reach ${limit(answer.limit.trigger_rate_pct)}`);
  await calculator.unfold("forward");
  await expect(calculator.root.getByRole("row", { name: /^Follow the rule/ })).toContainText(euros(answer.strategies.rule.expected_instalment));
  await calculator.key({ offer: "3.2" });
  await expect(calculator.root.locator(".lead")).toContainText("If later offers are only average, we advise: Sign the forward loan now");
  await calculator.press("Recalculate that way");
  await expect(calculator.verdict).toContainText("Signing now pays");
  await calculator.unfold("fix_end_letter");
  await expect(calculator.query("letter")).toContainText("489 Abs. 1 Nr. 1 BGB");
  await calculator.key({ offer: "" });
  await calculator.press("Compare lengths of the new fix");
  await calculator.key({ offer1_fix: "10", offer1_rate: "3.9", offer2_fix: "15", offer2_rate: "4.1" });
  await expect(calculator.root.locator('[data-chart="chart.costs"]')).toContainText(`for ${euros(answer.amount)} from March 2028`);
});

test("an old loan with an offer gets one figure, from a month alone", async ({ calculator }) => {
  await calculator.open();
  await calculator.key({ amount: "220000", rate: "4.6", fix: "20", paid_out: "07/2011", initial: "2", balance: "141300", balance_on: TODAY, offer: "3.7", offer_years: "10" });
  const old = { loan: loan({ amount: 220000, rate_pct: 4.6, fixed_years: 20, paid_out: "2011-07", current_balance: 141300 }) };
  const decision = commandLine({ question: "decide", ...old, offer: { rate_pct: 3.7, fixed_years: 10 } });
  await expect(calculator.figure).toHaveAttribute("data-value", String(decision.value));
  await expect(calculator.verdict).toHaveText(`Giving notice now pays: switching saves you about ${await calculator.figure.textContent()}.`);
  await expect(calculator.root.locator(".lead .rule")).toContainText(`${limit(decision.flip_rate_pct)} or less for 10 years`);
  await expect(calculator.query("value")).toContainText("Assumed for later offers");
  await expect(calculator.root.getByText(`New instalment${euros(decision.new_instalment)}`)).toBeVisible();
  await isBrief(calculator, calculator.verdict, calculator.next, calculator.root.locator(".lead .rule"));
  await calculator.unfold("letter");
  await expect(calculator.query("letter")).toContainText("im Juli 2011 vollständig ausgezahlt");
});

test("a buyer learns the cheapest of three offers, and the price of safety", async ({ calculator }) => {
  await calculator.open();
  await calculator.press("Compare offers");
  await calculator.key({ amount: "400000", initial: "2", offer_count: "3", offer1_fix: "10", offer1_rate: "3.6", offer2_fix: "15", offer2_rate: "3.85", offer3_fix: "20", offer3_rate: "4" });
  const offers = [[3.6, 10], [3.85, 15], [4, 20]].map(([rate_pct, fixed_years]) => ({ rate_pct, fixed_years }));
  const answer = commandLine({ question: "compare", loan: loan({ amount: 400000, rate_pct: 3.6, fixed_years: 10, paid_out: TODAY }), offers });
  const costs = answer.offers.map((offer) => 100 * Math.round((offer.present_cost - answer.offers[answer.cheapest].present_cost) / 100));
  const [lowest, next] = costs.toSorted((one, other) => one - other);
  await expect(calculator.verdict).toContainText(`Offer ${answer.cheapest + 1} (${offers[answer.cheapest].fixed_years} years) is the cheapest: on average ${euros(next - lowest)} less than Offer`);
  await expect(calculator.root.locator(".lead .rule")).toContainText(`Offer ${answer.safest + 1} (${offers[answer.safest].fixed_years} years) is`);
  await expect(calculator.root.locator(".ranges b")).toContainText(costs.map(euros));
  await expect(calculator.root.getByRole("row", { name: "Extra cost on average" })).toContainText(costs.map(euros).join(""));
  await expect(calculator.root.getByRole("row", { name: "Balance when" })).toContainText(answer.offers.map((offer) => euros(offer.balance_at_end)).join(""));
  await expect(calculator.root.locator(".axis text").first()).toHaveText("€0");
  expect(await calculator.root.locator(".table").evaluate((table) => table.scrollWidth - table.clientWidth)).toBe(0);
  await expect(calculator.field("rate")).toHaveCount(0);
});

test("a sum to spare is repaid or saved", async ({ calculator }) => {
  await calculator.open(USUAL);
  await calculator.press("Spare money");
  await calculator.key({ spare: "8000", savings_return: "2.5" });
  const answer = commandLine({ question: "spare_money", ...own(), amount: 8000, savings_return_pct: 2.5 });
  await expect(calculator.verdict).toContainText("Repaying is better");
  await expect(calculator.root.locator(".ranges b")).toHaveText([answer.saving_gains + answer.advantage, answer.saving_gains].map(euros));
  await expect(calculator.root.locator(".lead .rule")).toContainText(`more than ${answer.flip_return_pct.toFixed(2)}%`);
  await expect(calculator.root.getByText("What €8,000 has gained")).toBeVisible();
  await calculator.key({ rate: "1.2" });
  await expect(calculator.verdict).toContainText("Saving is better");
  await expect(calculator.next).toContainText("Compare your savings rate with the loan again");
  await expect(calculator.root.getByText(/pay down the loan in \w+ 20\d\d/)).toBeVisible();
  await calculator.key({ spare_often: "yearly" });
  await expect(calculator.root.getByText("What €120,000 has gained")).toBeVisible();
});

test.describe("in German", () => {
  test.use({ locale: "de-DE" });

  test("a seller gets a range that holds both methods", async ({ calculator }) => {
    await calculator.open();
    await calculator.press("Verkaufen, ablösen");
    await calculator.key({ leave_on: "31.5.2027", amount: "350.000", rate: "4,1", fix: "15", paid_out: "Oktober 2023", initial: "2", allowance: "5" });
    const bill = commandLine({ question: "penalty", reason: "sale", on: "2027-05-31", ...own({ amount: 350000, rate_pct: 4.1, paid_out: "2023-10" }) });
    const [low, high] = [bill.low, bill.high].map((amount) => `${Math.round(amount).toLocaleString("de")} €`);
    await expect(calculator.next).toContainText("Heute: Die Berechnung der Bank anfordern");
    await expect(calculator.verdict).toContainText(`Rechnen Sie mit ${low} bis ${high} Vorfälligkeitsentschädigung`);
    expect(bill.high).toBeGreaterThanOrEqual(bill.other_method);
    await expect(calculator.root.getByText("muss Sie nicht gehen lassen")).toHaveCount(0);
  });
});

test.describe("in Dutch", () => {
  test.use({ locale: "nl-NL" });

  test("both views give the same answer to the same offer", async ({ calculator }) => {
    await calculator.open();
    await calculator.suggests("term", "30");
    await calculator.key({ amount: "420.000", rate: "4,7", fix: "20", paid_out: "01-10-2023", term: "30", allowance: "10", offer: "3,7" });
    const dutch = loan({ amount: 420000, rate_pct: 4.7, fixed_years: 20, paid_out: "2023-10-01", repayment: { type: "annuity", term_years: 30 } });
    const decision = commandLine({ question: "decide", country: "nl", loan: dutch, offer: { rate_pct: 3.7 } });
    await expect(calculator.figure).toHaveAttribute("data-value", String(decision.value));
    await expect(calculator.verdict).toContainText({ give_notice: "Nu oversluiten loont", wait: "Wachten is beter" }[decision.action]);
    await isBrief(calculator, calculator.verdict, calculator.next, calculator.root.locator(".lead .rule"));
    const verdict = await calculator.verdict.textContent();
    await calculator.press("Verkopen, aflossen");
    await calculator.key({ reason: "refinancing" });
    await expect(calculator.field("new_rate")).toHaveValue("3,7");
    await expect(calculator.verdict).toHaveText(verdict);
  });
});

test.describe("on a desktop", () => {
  test.use({ viewport: { width: 1280, height: 800 }, hasTouch: false, permissions: ["clipboard-read", "clipboard-write"] });

  test("an adviser goes back and forward, copies the link, and prints any view", async ({ calculator, page, context }) => {
    await calculator.open(USUAL);
    await calculator.press("For advisers");
    await calculator.press("Contract types");
    await calculator.key({ amount: "250000" });
    await page.goBack();
    const { fair_premium_bp } = commandLine({ question: "premium", loan: loan({ amount: 250000 }) });
    await expect(calculator.verdict).toContainText(`${Number(fair_premium_bp.toFixed(1))} basis points`);
    await expect(page.getByText("They answer different questions")).toBeVisible();
    await page.goBack();
    await calculator.agreesWith({ loan: loan({ amount: 250000 }) });
    await page.goForward();
    await calculator.answered("premium");

    await calculator.press("Copy the link");
    await expect(page.locator(".outcome")).toHaveText("Copied.");
    const client = await context.newPage();
    await client.goto(await page.evaluate(() => navigator.clipboard.readText()));
    await expect(client.getByTestId("verdict")).toHaveText(await calculator.verdict.textContent());
    await client.close();

    for await (const tab of calculator.everyView()) {
      const name = await tab.textContent();
      await expect(calculator.verdict).toBeVisible();
      await page.emulateMedia({ media: "print" });
      await expect(page.locator(".handout")).toBeVisible();
      await expect(page.locator(".handout")).toContainText(new RegExp(`^${name}, calculated on \\d+ \\w+ ${TODAY.slice(0, 4)}.*${name === "Rate history" ? "Germany" : "€250,000"}`));
      await expect(calculator.verdict).toBeVisible();
      await page.emulateMedia({ media: "screen" });
    }
  });
});

test("an offer for the end of the fix keeps its day for signing when there is a monthly limit", async ({ calculator }) => {
  const own = { amount: "280000", rate: "1.45", fix: "10", paid_out: yearsAgo(9.25), initial: "3", view: "fix_end" };
  await calculator.open({ ...own, offer: "3.95", rival1_rate: "3.69", most_per_month: "1500" });
  await expect(calculator.stance).toHaveText("The timing is a close call");
  await expect(calculator.next).toContainText(/^By .*sign it/);
  await expect(calculator.lead).not.toContainText("Sign the forward loan now");
  expect(await calculator.download("Add a reminder")).toMatch(/have offers risen to[^]*RRULE[^]*and sign it/);
});

test("a part whose fix ends soon has its step in My loan, and the verdict in My fix is ending", async ({ calculator }) => {
  const second = { parts: "2", part2_amount: "140000", part2_rate: "1.9", part2_fix: "10", part2_paid_out: yearsAgo(9.5), part2_repayment: "interest_only" };
  await calculator.open({ country: "nl", amount: "210000", rate: "4.85", fix: "10", paid_out: yearsAgo(3), term: "30", allowance: "10", ...second });
  await expect(calculator.verdict).toContainText(/^Part\s1/);
  await expect(calculator.lead).toContainText(/The fix of Part\s2 ends in .* with €140,000 left\. On .*: Get offers/);
  expect(await calculator.download("Calendar file")).toMatch(/SUMMARY:Mortgage: Get offers from several lenders \(Part\s2\)/);
  await calculator.press("My fix is ending");
  await expect(calculator.verdict).toContainText(/^Part\s2 \(1\.9%\): .*then €140,000 needs a new rate/);
});

test("a quote with a slipped decimal point is questioned", async ({ calculator }) => {
  await calculator.open({ country: "us", amount: "385000", rate: "7.875", fix: "30", paid_out: "2023-10-27", term: "30", offer: "0.6625" });
  await expect(calculator.lead.locator(".notice")).toContainText("Is that rate right?");
  await calculator.key({ offer: "6.625" });
  await expect(calculator.lead.locator(".notice")).toHaveCount(0);
});

test("a penalty that counts no allowance says so, and one can be given as a sum", async ({ calculator, page }) => {
  await calculator.open();
  await calculator.key({ amount: "350000", rate: "4.8", fix: "15", paid_out: yearsAgo(3), initial: "2", offer: "2" });
  await expect(page.getByText("The penalty counts with no yearly allowance")).toBeVisible();
  await calculator.key({ allowance: "€17,500" });
  await expect(page.getByText("The penalty counts with a yearly allowance of 5%")).toBeVisible();
});

test("whoever should wait is not told to ask for a forward loan, and learns that the figures are for one", async ({ calculator, page }) => {
  await calculator.open({ amount: "200000", rate: "4.7", fix: "15", paid_out: yearsAgo(7.5), initial: "2", market_rate: "4" });
  await expect(calculator.stance).toHaveText("No action needed now");
  const card = page.locator('[data-card="decide.why"]');
  await expect(card).toContainText(/If you signed a forward loan today:[^]*after costs/);
  await expect(card).not.toContainText("Ask for");
});

test("a close call on spare money leaves the choice to the borrower", async ({ calculator }) => {
  const ending = { country: "nl", amount: "320000", rate: "2.1", fix: "10", paid_out: yearsAgo(9.5), repayment: "term", term: "30", allowance: "10" };
  await calculator.open({ ...ending, view: "repay", repay_topic: "spare", spare: "15000", savings_return: "1.5" }, "spare_money");
  await expect(calculator.stance).toHaveText("A close call");
  await expect(calculator.next).toContainText("Repay €15,000 or keep it at hand, as you prefer.");
});

test("a close call that leans to saving says what to do with the money meanwhile", async ({ calculator }) => {
  const figures = { amount: "260000", rate: "3.1", fix: "10", paid_out: yearsAgo(4.5), initial: "2", allowance: "5" };
  await calculator.open({ ...figures, view: "repay", repay_topic: "spare", spare: "12000", savings_return: "3.2" }, "spare_money");
  await expect(calculator.stance).toHaveText("A close call");
  await expect(calculator.lead).toContainText("Until then you can keep the money at hand.");
  expect(await calculator.download("Add a reminder")).toContain("SUMMARY:Mortgage: Compare your savings rate with the loan again\r\n");
});

test("spare money that goes in over two years gets a reminder for each repayment", async ({ calculator }) => {
  const figures = { amount: "280000", rate: "3.6", fix: "15", paid_out: yearsAgo(3), initial: "2", allowance: "5" };
  await calculator.open({ ...figures, view: "repay", repay_topic: "spare", spare: "20000", savings_return: "2" }, "spare_money");
  const own = loan({ amount: 280000, rate_pct: 3.6, paid_out: figures.paid_out });
  const [, second] = commandLine({ question: "spare_money", loan: own, penalty: { allowance_pct: 5 }, amount: 20000, savings_return_pct: 2 }).repayments;
  const calendar = await calculator.download("Add a reminder");
  expect(calendar).toContain("SUMMARY:Mortgage: Repay €14\\,000");
  expect(calendar).toMatch(new RegExp(`DTSTART;VALUE=DATE:${second.date.replaceAll("-", "")}\r\n.*\r\nSUMMARY:Mortgage: Repay €6\\\\,0`));
});

test("another outlook's cheapest offer comes after what the verdict assumes", async ({ calculator }) => {
  await calculator.open({ view: "compare", amount: "350000", offer1_fix: "10", offer1_rate: "3.7", offer2_fix: "20", offer2_rate: "4.1" }, "compare");
  await expect(calculator.lead).toContainText(/The verdict assumes that rates are as likely to rise as to fall\.If rates .* is the cheapest\./);
});

test("a list that cannot be read shows how to write one", async ({ calculator }) => {
  await calculator.open({ view: "repay", ...USUAL }, "penalty");
  await calculator.key({ yields: "3.1" });
  await expect(calculator.note("yields").locator(".complaint")).toContainText("such as 1: -0.4; 5: -0.3");
});
