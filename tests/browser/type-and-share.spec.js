import { readFileSync } from "node:fs";
import { expect, loan, PHONE, setClock, test, TODAY, USUAL } from "./calculator.js";

test("bad input is explained at its field and kept", async ({ calculator, page }) => {
  await calculator.open(USUAL);
  await calculator.type({ fix: "55" });
  await expect(calculator.note("fix")).toContainText("to 40");
  await calculator.type({ amount: "3.00.000" });
  await expect(calculator.note("amount")).toContainText("such as 300,000");
  await expect(calculator.field("amount")).toHaveAttribute("aria-invalid", "true");
  await expect(calculator.query("value")).toHaveAttribute("data-state", "stale");
  await expect(page).toHaveURL(/amount=3\.00\.000/);
  await page.reload();
  await expect(calculator.field("amount")).toHaveValue("3.00.000");
  await calculator.type({ amount: "300,000", fix: "15" });
  await calculator.agreesWith({ loan: loan() });
});

test.describe("on a phone", () => {
  test.use({ viewport: PHONE, hasTouch: true });

  test("a tap and keystrokes replace whatever the page has filled in", async ({ calculator, page }) => {
    await calculator.open();
    await calculator.unfold("loan.more");
    const typed = { amount: "280000", rate: "4.05", fix: "20", initial: "3", paid_out: "2020-03-15", market_rate: "3.5", switching_cost: "400", balance: "200000", balance_on: "2025-12-31" };
    for (const [key, text] of Object.entries(typed)) {
      await calculator.field(key).tap();
      await page.keyboard.type(text);
      await expect(calculator.field(key)).toHaveValue(text);
    }
    const own = { amount: 280000, fixed_years: 20, paid_out: "2020-03-15", repayment: { type: "annuity", initial_pct: 3 }, current_balance: 200000, balance_on: "2025-12-31" };
    await calculator.agreesWith({ loan: loan(own), market: { mortgage_rate_pct: 3.5 }, assumptions: { switching_cost: 400 } });
  });
});

test("no example is real text in any view, after a reload or a change of country either", async ({ calculator, page }) => {
  const filled = () => page.locator('input[type="text"]').evaluateAll((inputs) => inputs.filter((input) => input.value).map((input) => input.id));
  await calculator.open();
  await calculator.type({ country: "nl" });
  await expect(page).toHaveURL(/country=nl/);
  await page.reload();
  await calculator.suggests("amount", "350,000");
  for await (const tab of calculator.everyView()) {
    await expect(page.locator('[data-state="running"]')).toHaveCount(0);
    expect(await filled(), await tab.textContent()).toEqual([]);
  }
});

test("deleting an example takes it out of the answer", async ({ calculator }) => {
  await calculator.open(USUAL);
  await calculator.type({ rate: "" });
  await calculator.suggests("rate", "");
  await expect(calculator.note("rate")).toContainText("Please fill this in");
});

test("an ambiguous date is asked about", async ({ calculator }) => {
  await calculator.open(USUAL);
  await calculator.type({ paid_out: "01/02/2020" });
  await expect(calculator.note("paid_out")).toContainText("Which do you mean?");
  await calculator.press("2 January 2020");
  await calculator.agreesWith({ loan: loan({ paid_out: "2020-01-02" }) });
});

test("the keyboard alone is enough", async ({ calculator, page }) => {
  await calculator.open();
  while (!(await calculator.field("amount").evaluate((field) => field === document.activeElement))) await page.keyboard.press("Tab");
  for (const text of ["200.000", "3,5", "20", loan().paid_out, "", "2"]) {
    await page.keyboard.type(text);
    await page.keyboard.press("Tab");
  }
  for (const key of ["Tab", "Enter", "Tab"]) await page.keyboard.press(key);
  await expect(calculator.field("lender")).toBeFocused();
  await calculator.agreesWith({ loan: loan({ amount: 200000, rate_pct: 3.5, fixed_years: 20 }) });
});

test("the address holds the inputs, and another link replaces them", async ({ calculator, page }) => {
  await calculator.open(USUAL);
  await calculator.type({ amount: "123.456,78", switching_cost: "400" });
  await expect(page).toHaveURL(/#v=1&amount=123456\.78&.*switching_cost=400&.*end$/);
  await page.reload();
  await calculator.agreesWith({ loan: loan({ amount: 123456.78 }), assumptions: { switching_cost: 400 } });
  await calculator.open({ amount: "50000" });
  await calculator.agreesWith({ loan: loan({ amount: 50000 }) });
});

test("a link of format 1 opens whole", async ({ calculator, page, context }) => {
  const request = JSON.parse(readFileSync("tests/fixtures/link-v1.request.json", "utf8"));
  const day = TODAY > request.as_of ? TODAY : request.as_of;
  await setClock(context, new Date(`${day}T12:00Z`));
  await page.goto(`${calculator.url}#${readFileSync("tests/fixtures/link-v1.txt", "utf8").trim()}`);
  await calculator.agreesWith({ ...request, as_of: day });
  await expect(calculator.field("balance")).toBeVisible();
});

test("a truncated link says so and computes nothing from half a number", async ({ calculator, page }) => {
  await page.goto(`${calculator.url}#v=1&amount=250000&rate=3.`);
  await expect(page.getByText("The link you opened is incomplete")).toBeVisible();
  await expect(calculator.field("amount")).toHaveValue("250,000");
  await expect(calculator.field("rate")).toHaveValue("");
  await expect(calculator.figure).toHaveCount(0);
});
