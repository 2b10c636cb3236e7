import { readFileSync } from "node:fs";
import { expect, loan, test } from "./calculator.js";

const FIXTURE = readFileSync("tests/fixtures/saved-loans-v1.json", "utf8");
const stored = (page) => page.evaluate(() => localStorage.getItem("prepay.loans"));
const bring = (page, text) => page.getByLabel("Import").setInputFiles({ name: "loans.json", mimeType: "application/json", buffer: Buffer.from(text) });

test("a loan is saved only by choice, reopened, exported, deleted and imported", async ({ calculator, page }) => {
  await calculator.open({ amount: "123000" });
  expect(await page.evaluate(() => localStorage.length)).toBe(0);
  await page.evaluate(() => (navigator.storage.persist = async () => (globalThis.askedToKeep = true)));
  await calculator.unfold("saved");
  await calculator.type({ loan_name: "<i>Flat</i>" });
  await calculator.press("Save");
  expect(await page.evaluate(() => globalThis.askedToKeep)).toBe(true);
  await expect(page.getByText("Safari does so after a week")).toBeVisible();
  await calculator.type({ amount: "5000" });
  await calculator.press("Save");
  await page.goto(calculator.url);
  await calculator.unfold("saved");
  await expect(page.locator(".saved p")).toHaveText(["<i>Flat</i>", "<i>Flat</i> (2)"]);
  await page.locator(".saved").getByRole("button", { name: "Open <i>Flat</i>", exact: true }).click();
  await calculator.agreesWith({ loan: loan({ amount: 123000 }) });

  const before = await stored(page);
  const [download] = await Promise.all([page.waitForEvent("download"), calculator.press("Export all")]);
  await calculator.press("Delete <i>Flat</i> (2)");
  await calculator.press("Undo");
  expect(await stored(page)).toBe(before);
  for (const name of ["<i>Flat</i> (2)", "<i>Flat</i>"]) await calculator.press(`Delete ${name}`);
  expect(await page.evaluate(() => localStorage.length)).toBe(0);
  await bring(page, readFileSync(await download.path()));
  await expect.poll(() => stored(page)).toBe(before);
});

test("a file of format 1 opens whole; a damaged or newer one changes nothing", async ({ calculator, page }) => {
  await calculator.open();
  await calculator.unfold("saved");
  await bring(page, FIXTURE);
  await page.locator(".watchlist").getByRole("button", { name: "Open Haus <b>&</b> Hof" }).click();
  await calculator.agreesWith({ loan: loan({ amount: 180000, rate_pct: 3.7, fixed_years: 20, paid_out: "2023-05-31", repayment: { type: "annuity", initial_pct: 3 } }) });
  const before = await stored(page);
  const halfGood = JSON.stringify({ ...JSON.parse(FIXTURE), loans: [{ name: "good", link: "v=1&amount=1000&end" }, { name: "cut", link: "v=1&amount=10" }] });
  for (const text of [FIXTURE.slice(0, 150), halfGood, "null"]) {
    await bring(page, text);
    await expect(page.locator(".outcome")).toContainText("damaged");
    await bring(page, FIXTURE.replace('"format": 1', '"format": 2'));
    await expect(page.locator(".outcome")).toContainText("newer version");
  }
  expect(await stored(page)).toBe(before);
});

for (const encoding of ["utf8", "utf16le"]) {
  test(`a file that an editor has saved as ${encoding} with a byte order mark opens`, async ({ calculator, page }) => {
    await calculator.open();
    await calculator.unfold("saved");
    await bring(page, Buffer.from(`\ufeff${FIXTURE}`, encoding));
    await expect(page.locator(".saved p")).toHaveText(["Haus <b>&</b> Hof"]);
  });
}

test("what a newer release stored is never overwritten", async ({ calculator, page }) => {
  const newer = FIXTURE.replace('"format": 1', '"format": 2');
  await calculator.open();
  await page.evaluate((text) => localStorage.setItem("prepay.loans", text), newer);
  await calculator.unfold("saved");
  await calculator.press("Save");
  await expect(page.locator(".outcome")).toContainText("newer version");
  expect(await stored(page)).toBe(newer);
});

test("blocked storage breaks nothing", async ({ calculator, page }) => {
  await page.addInitScript(() => {
    const get = () => {
      throw new DOMException("denied", "SecurityError");
    };
    Object.defineProperty(globalThis, "localStorage", { get });
    Object.defineProperty(navigator, "serviceWorker", { get });
  });
  await calculator.open();
  await calculator.unfold("saved");
  await calculator.press("Save");
  await expect(page.locator(".outcome")).toContainText("does not let this page store");
  await calculator.press("Deutsch");
  await calculator.agreesWith({ loan: loan() });
});

test("looks of format 1 say what has changed, and those of a newer release are left alone", async ({ calculator, page }) => {
  const looks = readFileSync("tests/fixtures/looks-v1.json", "utf8");
  const card = page.locator(".watchlist .card");
  const comeBackWith = async (text) => {
    await page.evaluate(([loans, looks]) => Object.assign(localStorage, { "prepay.loans": loans, "prepay.looks": looks }) && 0, [FIXTURE, text]);
    await page.reload();
    await expect(card).toContainText("Your target rate");
  };
  await calculator.open();
  await comeBackWith(looks);
  await expect(card).toContainText("Since you looked on 1 September 2026, rates have risen from 1.50%.");
  for (const text of [looks.replace('"format": 1', '"format": 2'), "{"]) {
    await comeBackWith(text);
    await expect(card).not.toContainText("Since you looked");
    expect(await page.evaluate(() => localStorage.getItem("prepay.looks"))).toBe(text);
  }
});

test("a saved loan is watched in its own currency and without its old offer, which it still opens with", async ({ calculator, page }) => {
  await calculator.open({ country: "us", amount: "400000", rate: "7.9", fix: "30", paid_out: "2023-10", term: "30", offer: "3" });
  await calculator.press("Save on this device");
  await calculator.press("Prepay");
  const card = page.locator(".watchlist .card");
  await expect(card).toContainText("Your target rate");
  await expect(card).not.toContainText(/€|3\.00%/);
  await calculator.press("Open $400,000 at 7.9%");
  await expect(calculator.field("offer")).toHaveValue("3");
  await calculator.press("Use today's rates");
  await expect(calculator.field("offer")).toHaveValue("");
});

test("a saved loan's card names the figures that are still examples, and no others", async ({ calculator, page }) => {
  await calculator.open({ amount: "200000", rate: "4.4", fix: "20" });
  await calculator.press("Save on this device");
  await calculator.type({ paid_out: "May 2022", initial: "3", rate: "4.5" });
  await calculator.unfold("saved");
  await calculator.press("Save");
  await calculator.press("Prepay");
  const cards = page.locator('.watchlist .card[data-state="done"]');
  await expect(cards).toHaveCount(2);
  await expect(cards.filter({ hasText: "at 4.4%" }).locator(".tag")).toHaveText("Still example figures: Paid out in full, Initial repayment");
  await expect(cards.filter({ hasText: "at 4.5%" }).locator(".tag")).toHaveCount(0);
});

test("a saved loan serves another question, and its changes can be saved in its place", async ({ calculator, page }) => {
  await calculator.open({ amount: "200000", rate: "4.4", paid_out: "2022-05" });
  await calculator.press("Save on this device");
  await calculator.press("Prepay");
  await calculator.press("Sell or leave early");
  await calculator.press("€200,000 at 4.4%");
  await calculator.answered("penalty");
  await expect(calculator.field("amount")).toHaveValue("200,000");
  await calculator.press("My loan");
  await calculator.answered();
  await expect(page.locator(".save-offer")).toHaveCount(0);
  await calculator.type({ rate: "4.5" });
  await calculator.press("Save the changes");
  expect(JSON.parse(await stored(page)).loans).toEqual([{ name: "€200,000 at 4.4%", link: expect.stringContaining("rate=4.5&") }]);
});
