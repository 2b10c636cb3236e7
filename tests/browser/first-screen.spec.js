// The first screen, and the way from its example to one's own loan.
import { commandLine, expect, isBrief, loan, PHONE, test, yearsAgo } from "./calculator.js";

test.use({ viewport: PHONE, hasTouch: true, serviceWorkers: "block" });

/** Holds the program back. Gives a function that lets it arrive. */
async function holdProgram(context) {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  await context.route("**/app.wasm", (route) => released.then(() => route.continue()));
  return release;
}

const layout = (page) => page.locator("h1, .languages button, .intro, nav a").filter({ visible: true }).evaluateAll((parts) => parts.map((part) => [part.textContent, part.ariaCurrent, part.getBoundingClientRect().toJSON()]));

for (const [locale, word, country] of [["en-GB", "mortgage", "de"], ["de-DE", "Baufinanzierung", "de"], ["nl-NL", "hypotheek", "nl"]]) {
  test.describe(locale, () => {
    test.use({ locale });

    for (const viewport of [PHONE, { width: 1280, height: 800 }]) {
      test(`it says what it is before the program arrives, and then stays still at ${viewport.width} pixels`, async ({ calculator, page, context }) => {
        const release = await holdProgram(context);
        await page.setViewportSize(viewport);
        await page.goto(calculator.url);
        await expect(page.locator(".intro:visible")).toContainText(word);
        await expect(page.getByRole("navigation").getByRole("link")).toHaveCount(5);
        const before = await layout(page);
        release();
        await calculator.answered();
        expect(await layout(page)).toEqual(before);
      });
    }

    test("the example is framed as one, gives no step, and leaves room for the first field", async ({ calculator }) => {
      await calculator.open(undefined, "robustness");
      await expect(calculator.stance).toHaveText(/^(Example|Beispiel|Voorbeeld)\./);
      await expect(calculator.field("country")).toHaveValue(country);
      await expect(calculator.next).toHaveCount(0);
      await isBrief(calculator, calculator.verdict, calculator.figure, calculator.lead.locator(".rule"), calculator.field("country"), calculator.field("amount"));
    });
  });
}

test("a situation and a language that are chosen early hold, and keep the link's loan", async ({ calculator, page, context }) => {
  const release = await holdProgram(context);
  await page.goto(`${calculator.url}#v=1&amount=123000&end`);
  await calculator.press("Spare money");
  await calculator.press("Deutsch");
  await expect(page.getByRole("link", { name: "Geld übrig" })).toHaveAttribute("aria-current", "true");
  release();
  await calculator.answered("spare_money");
  await expect(calculator.field("amount")).toHaveValue("123.000");
});

for (const [locale, country] of [["de-AT", "at"], ["nl-BE", "be"], ["es", "es"], ["de-CH", "de"], ["en", "de"]]) {
  test.describe(`a browser set to ${locale}`, () => {
    test.use({ locale });

    test(`opens on ${country}, but a link to a loan does not`, async ({ calculator }) => {
      await calculator.open({ view: "compare" }, "compare");
      await expect(calculator.field("country")).toHaveValue(country);
      await calculator.open({ amount: "200000" });
      await expect(calculator.field("country")).toHaveValue("de");
    });
  });
}

test("one keystroke clears the example, and no verdict comes until the loan is complete", async ({ calculator, page }) => {
  const missing = page.locator(".verdict .missing button");
  await calculator.open();
  await calculator.field("rate").tap();
  await page.keyboard.type("3");
  await expect(missing).toHaveText(["Loan amount", "Rate fixed for", "Paid out in full", "Initial repayment"]);
  await expect(calculator.verdict).toHaveCount(0);
  await calculator.suggests("amount", "");
  await calculator.key({ amount: "200000", fix: "15" });
  await expect(page).toHaveURL(/fix=15/);
  await page.reload();
  await expect(missing).toHaveText(["Paid out in full", "Initial repayment"]);
  await expect(page.locator(".complaint")).toHaveCount(0);
  await missing.first().tap();
  await page.keyboard.type(yearsAgo(2));
  await calculator.key({ initial: "2" });
  await calculator.agreesWith({ loan: loan({ amount: 200000, rate_pct: 3, paid_out: yearsAgo(2) }) });
  await calculator.press("Compare offers");
  await expect(missing).toHaveCount(4);
  await calculator.press("Prepay");
  await expect(calculator.stance).toContainText("Example");
});

test("whoever corrects the country last keeps the costs, the allowance and the market rate that they typed", async ({ calculator }) => {
  await calculator.open();
  await calculator.key({ amount: "300000", rate: "4.6", fix: "20", paid_out: yearsAgo(3), initial: "2", allowance: "20", switching_cost: "1234", market_rate: "3.2", country: "nl" });
  await calculator.agreesWith({ country: "nl", market: { mortgage_rate_pct: 3.2 }, loan: loan({ rate_pct: 4.6, fixed_years: 20, paid_out: yearsAgo(3) }), penalty: { allowance_pct: 20 }, assumptions: { switching_cost: 1234 } });
});

test("a link that leaves figures out names those that are examples", async ({ calculator, page }) => {
  await calculator.open({ amount: "200000", rate: "4.4", fix: "20" });
  await expect(page.locator(".verdict .tag")).toHaveText("Still example figures: Paid out in full, Initial repayment");
});

test("acting, waiting and a close call differ in word, sign and colour", async ({ calculator }) => {
  const own = { amount: "300000", rate: "4.8", fix: "20", paid_out: yearsAgo(11), initial: "2" };
  const { flip_rate_pct } = commandLine({ question: "decide", loan: loan({ paid_out: own.paid_out, fixed_years: 20, rate_pct: 4.8 }) });
  const looks = [];
  for (const [gap, word] of [[-0.5, "Action recommended"], [0.02, "A close call"], [0.3, "No action needed now"]]) {
    await calculator.open({ ...own, offer: (flip_rate_pct + gap).toFixed(2) });
    await expect(calculator.stance).toHaveText(word);
    looks.push(await calculator.stance.evaluate((stance) => [getComputedStyle(stance, "::before").content, getComputedStyle(stance.closest(".verdict")).backgroundColor]));
  }
  expect(new Set(looks.flat()).size).toBe(6);
});

test.describe("with a mouse", () => {
  test.use({ hasTouch: false });

  test("the question about an ambiguous date does not make the next click miss", async ({ calculator, page }) => {
    await calculator.open();
    await calculator.field("paid_out").click();
    await page.keyboard.type("01/02/2020");
    await page.locator('details[data-id="loan.more"] > summary').click({ delay: 150 });
    await expect(calculator.note("paid_out")).toContainText("Which do you mean?");
    await expect(calculator.field("lender")).toBeVisible();
  });
});
