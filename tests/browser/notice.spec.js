import { commandLine, euros, expect, loan, test, yearsAgo } from "./calculator.js";

const long = (day) => new Date(day).toLocaleDateString("en-IE", { dateStyle: "long", timeZone: "UTC" });
const OPEN = { amount: "300000", rate: "5.2", fix: "20", paid_out: yearsAgo(12), initial: "2" };
const openLoan = loan({ rate_pct: 5.2, fixed_years: 20, paid_out: OPEN.paid_out });

test("a building loan is asked for its last payout and its fix's end", async ({ calculator, page }) => {
  await calculator.open();
  await expect(calculator.note("paid_out")).toContainText("last payout");
  await expect(calculator.note("fix")).toContainText("End date");
  const stated = { paid_out: yearsAgo(9), fix_ends: yearsAgo(-4.5) };
  await calculator.type({ amount: "320000", rate: "4.9", paid_out: stated.paid_out, fix: stated.fix_ends, initial: "2" });
  const { dates } = await calculator.agreesWith({ loan: loan({ amount: 320000, rate_pct: 4.9, fixed_years: undefined, ...stated }) });
  await calculator.unfold("letter");
  await expect(page.getByText("If it came in stages")).toBeVisible();
  await expect(page.locator("#letter-text .date")).toHaveText(dates.first_notice.split("-").reverse().join("."));
});

test("whoever has given notice is told when the loan ends and by when to pay", async ({ calculator, page }) => {
  await calculator.open(OPEN);
  await expect(calculator.verdict).toContainText("Switching is likely to pay");
  await calculator.press("Enter it");
  await expect(calculator.field("notice_received")).toBeFocused();
  await page.keyboard.type(yearsAgo(0.25));
  const { notice, amount } = commandLine({ question: "decide", loan: { ...openLoan, notice_received: yearsAgo(0.25) } });
  const sentence = `Your notice ends the loan on ${long(notice.end)}: it must be repaid by ${long(notice.last_day_to_pay)}.`;
  await expect(calculator.verdict).toHaveText(sentence);
  await expect(page.getByTestId("to-repay")).toHaveText(euros(amount));
  await expect(calculator.query("value")).not.toContainText(/give notice|Value of your right/i, { useInnerText: true });
  await calculator.press("Compare offers for that sum");
  await expect(calculator.query("compare")).toContainText(euros(amount));
  await calculator.press("Sell or leave early");
  await expect(calculator.query("penalty")).toContainText(sentence);
});

test("a lapsed notice is named, and counts for nothing", async ({ calculator }) => {
  await calculator.open({ ...OPEN, notice_received: yearsAgo(1) });
  await expect(calculator.query("value")).toContainText("Your notice lapsed");
  await calculator.agreesWith({ loan: openLoan });
  await calculator.press("Sell or leave early");
  await expect(calculator.verdict).toContainText(euros(commandLine({ question: "penalty", reason: "sale", loan: openLoan, penalty: { allowance_pct: 5 } }).amount));
  await expect(calculator.query("penalty")).toContainText("Your notice has lapsed");
});

test("a part's running deadline leads, and the other part's advice and letter stay at hand", async ({ calculator, page }) => {
  const second = { part2_amount: "90000", part2_rate: "4.9", part2_fix: "20", part2_paid_out: OPEN.paid_out, part2_initial: "2", part2_notice_received: yearsAgo(0.25) };
  await calculator.open({ ...OPEN, parts: "2", ...second });
  await expect(calculator.verdict).toContainText(/^Part\s2 \(4\.9%\): Your notice ends the loan/);
  await expect(page.locator(".lead")).toContainText(/Also for Part\s1: Switching is likely to pay/);
  await calculator.unfold("letter");
  await expect(page.locator("#letter-text")).toContainText("Teildarlehen über ursprünglich 300.000,00 EUR");
  await expect(calculator.field("letter_part").locator("option:not([disabled])")).toHaveText([/needs this letter first/, /^Part\s1$/, /^Part\s2$/]);
});

test("the way to a date leads to the part that is meant", async ({ calculator, page }) => {
  const cheap = { amount: "200000", rate: "1.2", fix: "20", paid_out: yearsAgo(4), initial: "2", parts: "2", part2_amount: "90000", part2_initial: "2" };
  await calculator.open({ ...cheap, part2_rate: "5.2", part2_fix: "20", part2_paid_out: yearsAgo(12) });
  await calculator.unfold("letter");
  await expect(page.locator("#letter-text")).toContainText("90.000,00 EUR");
  await calculator.press("Check the date");
  await expect(calculator.field("part2_paid_out")).toBeFocused();

  await calculator.type({ part2_rate: "1.5", part2_fix: "10", part2_paid_out: yearsAgo(9.5).slice(0, 7) });
  await calculator.unfold("deadlines");
  const deadlines = page.locator('details[data-id="deadlines"]');
  await deadlines.getByRole("button", { name: "Add the day" }).click();
  await expect(calculator.field("part2_paid_out")).toBeFocused();
  await deadlines.getByRole("button", { name: "Enter it" }).nth(1).click();
  await expect(calculator.field("part2_notice_received")).toBeFocused();
});

test("a fix that ends soon is not hidden by another part, and the letter for its end is its own", async ({ calculator, page }) => {
  const second = { part2_amount: "80000", part2_rate: "1.2", part2_fix: "15", part2_paid_out: yearsAgo(14.75), part2_initial: "2" };
  const dates = commandLine({ question: "dates", loan: loan({ fixed_years: 15, paid_out: second.part2_paid_out }) });
  const urgent = new RegExp(`The fix of Part\\s2 ends[^]*must arrive by ${long(dates.last_notice_for_fix_end).replaceAll(" ", "\\s")}`);
  await calculator.open({ ...OPEN, parts: "2", ...second });
  await expect(page.locator(".lead")).toContainText(urgent);
  await expect(page.getByText("Arrange the next loan now")).toBeVisible();
  await calculator.press("Enter it");
  await expect(calculator.field("notice_received")).toBeFocused();
  await page.keyboard.type(yearsAgo(0));
  await expect(calculator.verdict).toContainText("Your notice ends the loan");
  await expect(page.locator(".lead")).toContainText(urgent);
  await calculator.unfold("follow_on");
  await calculator.unfold("fix_end_letter");
  await expect(page.locator("#letter-text")).toContainText("ursprünglich 80.000,00 EUR");
});

test("whoever may be late for the fix's end is told to give notice today", async ({ calculator, page }) => {
  await calculator.open({ ...OPEN, fix_ends: yearsAgo(-1 / 12), fix: "" });
  await expect(page.locator(".lead")).toContainText("give notice today");
});

test("a notice for a fix that is known by its month ends the loan within a span", async ({ calculator }) => {
  await calculator.open({ ...OPEN, fix: "10", paid_out: yearsAgo(9.75).slice(0, 7), notice_received: yearsAgo(0) });
  await expect(calculator.verdict).toContainText("Your notice ends the loan between");
  await calculator.press("Add the day");
  await expect(calculator.field("paid_out")).toBeFocused();
});

test("a notice that came too early counts only once the lender has confirmed it", async ({ calculator }) => {
  await calculator.open({ ...OPEN, paid_out: yearsAgo(9.75), notice_received: yearsAgo(0) });
  await expect(calculator.query("value")).toContainText("too early to count");
  await expect(calculator.verdict).not.toContainText("Your notice ends");
  await expect(calculator.verdict).toContainText("It is unclear whether your notice counts");
  await calculator.type({ notice_confirmed: "yes" });
  await expect(calculator.verdict).toContainText("Your notice ends the loan");
});

test("spare money that takes a notice says so beside its verdict", async ({ calculator, page }) => {
  await calculator.open({ ...OPEN, allowance: "0", spare: "50000", view: "repay", repay_topic: "spare" }, "spare_money");
  await expect(page.locator(".lead")).toContainText("Give notice for €50,000");
  await calculator.next.getByRole("button", { name: "Write the notice" }).click();
  await expect(calculator.query("letter")).toContainText("Teilbetrag von 50.000,00 EUR");
  await calculator.answered("letter");
  await calculator.type({ notice_received: yearsAgo(0.25) });
  await expect(calculator.verdict).toContainText("best kept for repaying the loan");
});

test("the timeline follows the language", async ({ calculator, page }) => {
  await calculator.open();
  await calculator.press("Deutsch");
  await expect(page.locator(".timeline")).toContainText("Heute");
});
