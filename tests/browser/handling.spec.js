// How the page behaves under the fingers.
import { commandLine, expect, holdTimers, loan, PHONE, test, USUAL, yearsAgo } from "./calculator.js";

test.use({ viewport: PHONE, hasTouch: true });

const top = async (locator) => (await locator.boundingBox()).y;

test("a date typed slowly is faulted only on leaving, and that moves nothing", async ({ calculator, page }) => {
  await calculator.open(USUAL, "robustness");
  await calculator.field("paid_out").click();
  const before = await top(calculator.field("initial"));
  await page.keyboard.press("ControlOrMeta+a");
  for (const key of "15.13.2019") {
    await page.keyboard.type(key, { delay: 60 });
    await expect(page.locator(".complaint, .blocked")).toHaveCount(0);
  }
  await page.keyboard.press("Tab");
  await expect(calculator.note("paid_out")).toContainText("such as Mar 2019");
  await expect(page.locator(".verdict .blocked")).toBeInViewport();
  await expect(calculator.verdict).toBeHidden();
  expect(Math.abs((await top(calculator.field("initial"))) - before)).toBeLessThan(1);
});

test("the verdict stays in view, and the field in place, while the answer changes its shape", async ({ calculator, page }) => {
  await calculator.open({ paid_out: yearsAgo(11), fix: "15", rate: "4.1" }, "robustness");
  await expect(page.getByTestId("follow-on-instalment")).not.toBeAttached();
  await calculator.field("offer").click();
  const before = await top(calculator.field("offer"));
  await page.keyboard.type("5.9");
  await expect(page.getByTestId("follow-on-instalment")).toBeAttached();
  await expect(calculator.verdict).toBeInViewport({ ratio: 1 });
  await expect(calculator.field("offer")).toBeFocused();
  await expect.poll(async () => Math.abs((await top(calculator.field("offer"))) - before)).toBeLessThan(2);
});

test("the field stays in place when its keystroke completes the loan again, and the answer returns above it", async ({ calculator, page }) => {
  await calculator.open();
  await calculator.key({ amount: "240000", rate: "4.85", fix: "20", paid_out: yearsAgo(11), initial: "2.5" });
  await calculator.answered();
  await calculator.press("Add a part");
  await calculator.key({ part2_amount: "50000", part2_rate: "1.9", part2_fix: "15" });
  await page.locator(".verdict .missing button").tap();
  const before = await top(calculator.field("part2_initial"));
  await page.keyboard.type("3");
  await calculator.answered();
  await expect.poll(async () => Math.abs((await top(calculator.field("part2_initial"))) - before)).toBeLessThan(2);
});

test("what is typed in a field that a button leads to replaces its text", async ({ calculator, page }) => {
  await calculator.open({ amount: "200000", rate: "4.7", fix: "15", paid_out: yearsAgo(7.5).slice(0, 7), initial: "2" });
  await calculator.press("Add the day");
  await page.keyboard.type(yearsAgo(7.5));
  await expect(calculator.field("paid_out")).toHaveValue(yearsAgo(7.5));
});

// Browsers handle keys before timers, so a focus that waited for a timer would lose the first keys.
for (const [where, link, query, button, field] of [
  ["a field in sight", { figures: "own", amount: "200000", rate: "3", fix: "15", initial: "2" }, undefined, "Paid out in full", "paid_out"],
  ["a folded field", { paid_out: yearsAgo(11), fix: "20", rate: "4.8" }, "value", "Enter it", "notice_received"],
  ["a part that is yet to be built", USUAL, "value", "Add a part", "part2_amount"],
  ["a letter that is yet to be built", { view: "repay", ...USUAL }, "penalty", "Ask for the calculation", "borrower"],
]) {
  test(`keys typed straight after a tap on the way to ${where} all reach it`, async ({ calculator, page }) => {
    await (query ? calculator.open(link, query) : page.goto(`${calculator.url}#v=1&${new URLSearchParams(link)}&end`));
    const way = page.getByRole("button", { name: button, exact: true });
    await way.waitFor();
    await holdTimers(page, 0, 0);
    await way.tap();
    await page.keyboard.type("2024");
    await expect(calculator.field(field)).toHaveValue("2024");
  });
}

test("futures are drawn afresh, each with its notice, and leave the value alone", async ({ calculator, page }) => {
  await calculator.open();
  await calculator.unfold("futures");
  const { charts } = commandLine({ question: "value", loan: loan(), charts: true, futures_seed: 1 });
  const strokes = async (selector) => (await page.locator(`[data-chart="chart.rates"] ${selector}`).evaluateAll((paths) => paths.map((path) => path.getAttribute("d")))).join("");
  const first = await strokes("path.thread");
  expect(first.match(/M/g)).toHaveLength(charts.futures.length);
  expect((await strokes("path.dot")).match(/M/g)).toHaveLength(charts.futures.filter((future) => future.notice).length);
  await calculator.press("Draw other futures");
  await expect.poll(() => strokes("path.thread")).not.toBe(first);
  await calculator.agreesWith({ loan: loan() });
  await expect(page.locator(".timeline b")).toHaveText(["Today", "Notice", "Fix ends", "Paid off"]);
});

test("a chart shows its values on hover, touch and keys", async ({ calculator, page }) => {
  await calculator.open(undefined, "robustness");
  const { rates } = commandLine({ question: "value", loan: loan(), charts: true }).charts;
  const band = ({ quantiles_pct }) => `${quantiles_pct[0].toFixed(2)}% to ${quantiles_pct[4].toFixed(2)}%`;
  const [cursor, readout] = [".cursor", ".readout"].map((part) => page.locator(`[data-chart="chart.target"] ${part}`));
  await cursor.hover({ position: { x: 0.5, y: 80 } });
  await expect(readout).toContainText(band(rates[0]));
  await page.mouse.move(0, 0);
  await expect(readout).toHaveCount(0);
  await cursor.tap({ position: { x: (await cursor.boundingBox()).width - 1, y: 80 } });
  await expect(readout).toContainText(/Expected: \d/);
  await cursor.getByRole("slider").press("Home");
  await page.keyboard.press("ArrowRight");
  await expect(readout).toContainText(band(rates[1]));
  await expect(cursor.getByRole("slider")).toHaveAttribute("aria-valuetext", /9 in 10 cases/);
});

test("a field that takes negative numbers gets a keypad with a minus", async ({ calculator }) => {
  await calculator.open({ country: "es", view: "repay" }, "penalty");
  await expect(calculator.field("swap_then")).toHaveAttribute("inputmode", "text");
  await expect(calculator.field("rate")).toHaveAttribute("inputmode", "decimal");
});

test("an example stays marked across a reload, and gives way to the country's", async ({ calculator, page }) => {
  await calculator.open({ rate: "4" });
  await calculator.key({ rate: "3.9" });
  await expect(page).toHaveURL(/rate=3\.9/);
  await page.reload();
  await expect(calculator.note("amount")).toContainText("Example");
  await expect(calculator.note("rate")).not.toContainText("Example");
  await calculator.key({ country: "nl" });
  await calculator.agreesWith({ country: "nl", loan: loan({ amount: 350000, rate_pct: 3.9, fixed_years: 20, repayment: { type: "annuity", term_years: 30 } }) });
});
