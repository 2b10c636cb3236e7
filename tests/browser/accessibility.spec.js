import { readdirSync } from "node:fs";
import axe from "axe-core";
import { expect, holdTimers, loan, test, USUAL, yearsAgo } from "./calculator.js";

const LANGUAGES = readdirSync("www/i18n").map((file) => file.slice(0, 2));
const UNTRANSLATED = /\b(field|hint|option|refusal|view|topic|chart|input|scenario|step|law|type|verdict|follow_on|forward|spare|decide)\.[a-z_]{3}|NaN|undefined|\*|\{\d\}/;
const settle = (page) => expect(page.locator('[data-state="running"]')).toHaveCount(0);

async function openEverything(page) {
  do {
    await settle(page);
  } while (await page.evaluate(() => [...document.querySelectorAll('details:not([open], [data-id="letter"] ~ *, [data-id="fix_end_letter"] ~ *)')].map((details) => (details.open = true)).length));
  await settle(page);
}

async function violations(page) {
  await page.evaluate(axe.source);
  // Rows beyond the first few only repeat them, and would take minutes.
  const { violations } = await page.evaluate(() => globalThis.axe.run({ exclude: ["tbody tr:nth-child(n+4)"] }, { rules: { "target-size": { enabled: true } } }));
  return violations.map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 160)}`);
}

// 320 pixels is also what 400 % zoom leaves of a desktop window, and 640 what 200 % does.
for (const [index, [colorScheme, width]] of [["light", 320], ["dark", 320], ["light", 640], ["dark", 1280]].entries()) {
  const locale = LANGUAGES[index % LANGUAGES.length];
  test.describe(`${colorScheme}, ${width} pixels, ${locale}`, () => {
    test.use({ colorScheme, locale, viewport: { width, height: 800 } });

    test("every view passes axe, fits the width and is translated", async ({ calculator, page }) => {
      test.slow();
      await calculator.open({ paid_out: yearsAgo(11), fix: "20", rate: "4.8" });
      for await (const tab of calculator.everyView({ withBook: true })) {
        await expect(tab).toHaveAttribute("aria-current", "true");
        await openEverything(page);
        expect(await violations(page)).toEqual([]);
        expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
        expect(await page.locator("body").textContent()).not.toMatch(UNTRANSLATED);
      }
      // A fix that is ending, in two parts.
      await calculator.open({ paid_out: yearsAgo(8.5), fix: "10", rate: "1.6", most_per_month: "2000", parts: "2", part2_amount: "50000", part2_rate: "1", part2_fix: "15", part2_paid_out: yearsAgo(8), part2_initial: "3" });
      await openEverything(page);
      expect(await violations(page)).toEqual([]);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
      expect(await page.locator("body").textContent()).not.toMatch(UNTRANSLATED);
      await calculator.type({ paid_out: "01/02/2020", amount: "x" });
      expect(await violations(page)).toEqual([]);
    });
  });
}

for (const locale of LANGUAGES) {
  test.describe(`on a phone, ${locale}`, () => {
    test.use({ locale, viewport: { width: 375, height: 800 } });

    test("no borrower's choice is cut off", async ({ calculator, page }) => {
      for (const [view, query] of [[{}, "value"], [{ view: "compare" }, "compare"], [{ view: "repay", repay_topic: "leave" }, "penalty"]]) {
        await calculator.open(view, query);
        await openEverything(page);
        const cut = await page.locator("select:visible").evaluateAll((selects) =>
          selects.flatMap((select) =>
            [...select.options].map((option) => option.text).filter((text) => {
              const alone = select.cloneNode();
              alone.append(new Option(text));
              alone.style.cssText = "position: absolute; width: auto; max-width: none";
              select.after(alone);
              const isWider = alone.offsetWidth > select.offsetWidth;
              alone.remove();
              return isWider;
            }),
          ),
        );
        expect(cut).toEqual([]);
      }
    });
  });
}

test("the imprint and the privacy note are linked and pass axe", async ({ calculator, page }) => {
  for (const name of ["Imprint", "Privacy"]) {
    await calculator.open();
    await page.getByRole("link", { name }).click();
    await expect(page.getByRole("heading", { name })).toBeVisible();
    expect(await violations(page)).toEqual([]);
  }
});

test.describe("before the program arrives", () => {
  test.use({ serviceWorkers: "block" });

  test("the page says what it is", async ({ calculator, page, context }) => {
    await context.route("**/*.wasm", () => {});
    await page.goto(calculator.url);
    await expect(page.getByText("Nothing you type leaves your device")).toBeVisible();
    await expect(page.getByText("Loading the calculator")).toBeVisible();
    expect(await violations(page)).toEqual([]);
  });
});

test("a result is announced once, however it was typed and streamed", async ({ calculator, page }) => {
  await calculator.open(USUAL);
  await expect(page.getByRole("status")).toContainText("Nothing to do yet");
  await page.getByRole("status").evaluate((status) => {
    globalThis.spoken = [];
    new MutationObserver(() => globalThis.spoken.push(status.textContent)).observe(status, { childList: true, characterData: true, subtree: true });
  });
  // An announcement waits for a pause of 800 ms. The test decides when there has been one.
  const pause = await holdTimers(page, 800, 800);
  await calculator.type({ paid_out: "15.03.2024" });
  await calculator.agreesWith({ loan: loan({ paid_out: "2024-03-15" }) });
  await expect(page.locator('[data-state="running"]')).toHaveCount(0);
  expect(await page.evaluate(() => globalThis.spoken)).toEqual([]);
  await pause();
  await calculator.type({ paid_out: "15.3.2024" });
  await calculator.agreesWith({ loan: loan({ paid_out: "2024-03-15" }) });
  await pause();
  expect(await page.evaluate(() => globalThis.spoken)).toEqual([expect.stringContaining(await calculator.verdict.textContent())]);
});

test("markup in every text field stays text", async ({ calculator, page }) => {
  const markup = '"><img src=x onerror=alert(1)>';
  await calculator.open({ paid_out: yearsAgo(11), fix: "20" });
  for await (const tab of calculator.everyView()) {
    await expect(tab).toHaveAttribute("aria-current", "true");
    await openEverything(page);
    await page.evaluate((markup) => {
      for (const field of document.querySelectorAll('.results input[type="text"], [data-card]:not([data-card="loan"]) input[type="text"]')) {
        field.value = markup;
        for (const type of ["input", "change"]) field.dispatchEvent(new Event(type, { bubbles: true }));
      }
    }, markup);
    await expect(page.locator(".complaint").first()).toBeAttached();
    await expect(page.locator("img")).toHaveCount(0);
  }
  await calculator.press("My loan");
  await calculator.type({ amount: markup, paid_out: markup, balance: markup, extra1_date: markup });
  await expect(page).toHaveURL(/#v=1&amount=%22%3E%3Cimg/);
  await page.reload();
  await expect(calculator.field("amount")).toHaveValue(markup);
  await expect(page.locator("img")).toHaveCount(0);
});
