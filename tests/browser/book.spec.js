import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import axe from "axe-core";
import { expect, PHONE, PROGRAM, test, TODAY, yearsAgo } from "./calculator.js";

const HEADER = "id;amount;rate_pct;paid_out;fixed_years;initial_pct\r\n";
const row = (id, amount, rate, years) => `${id};${amount};${rate};${yearsAgo(years)};15;2\r\n`;
const load = (page, text) => page.getByLabel(/Load a table|Tabelle laden/).setInputFiles({ name: "book.csv", mimeType: "text/csv", buffer: Buffer.from(text, "latin1") });

test("an adviser sees whom to call, sorts the list and saves the command line's table", async ({ calculator, page }) => {
  const others = Array.from({ length: 600 }, (_, index) => row(`K-${index}`, 100_000 + index, "1,5", 11));
  const text = [HEADER, ...others, row("Größte", "900.000", "4,1", 1), row("<b>Teuer</b>", 200_000, "5,5", 11), row("Falsch", "viel", 4, 1)].join("");
  await page.goto(`${calculator.url}#v=1&view=advisers&adviser_topic=book&end`);
  await load(page, text);
  const [book, first] = [page.locator('[data-card="book.title"]'), page.locator("tbody tr").first()];
  await expect(book.getByRole("status")).toContainText("Loans valued: 602. To call now: 1.");
  await expect(first).toContainText("<b>Teuer</b>Switching is likely to pay");
  await book.getByText("Rows that could not be read: 1").click();
  await expect(book.getByRole("listitem")).toHaveText('Line 604 (Falsch), amount: "viel" is not a number.');

  await expect(book).toContainText(new RegExp(`book.csv, valued on \\d+ \\w+ ${TODAY.slice(0, 4)}`));
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => globalThis.axe.run({ exclude: ["tbody tr:nth-child(n+4)"] }, { rules: { "target-size": { enabled: true } } }));
  expect(violations.map(({ id }) => id)).toEqual([]);

  await calculator.press("Right's value");
  await expect(first).toContainText("Größte");
  await expect(book.getByRole("button", { name: "Right's value" })).toBeFocused();
  await calculator.press("Show more");
  await expect(book.locator("tbody tr")).toHaveCount(400);

  const [download] = await Promise.all([page.waitForEvent("download"), calculator.press("Save as CSV")]);
  const printed = execFileSync("sh", ["-c", `${PROGRAM} book - --as-of ${TODAY} --page ${calculator.url} 2>/dev/null; true`], { input: text, encoding: "utf8", maxBuffer: 1 << 24 });
  expect(readFileSync(await download.path(), "utf8")).toBe(`\ufeff${printed}`);

  await calculator.press("Deutsch");
  await expect(book.getByRole("status")).toContainText("Bewertete Darlehen: 602.");
  await load(page, HEADER);
  await expect(book.getByRole("alert")).toContainText("keine Darlehen");
});

test("a later file replaces one that is being valued, and its sorted list outlasts a look at another view", async ({ calculator, page }) => {
  // The second slice never reaches a worker, so the first file stays unfinished.
  await page.addInitScript(() => {
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (order) {
      if (!order.request?.includes('"skip":50')) post.call(this, order);
    };
  });
  await page.goto(`${calculator.url}#v=1&view=advisers&adviser_topic=book&end`);
  await load(page, HEADER + row("Alt", 100_000, 4, 1).repeat(80));
  await expect(page.getByText("50 of 80 loans valued")).toBeVisible();
  await calculator.press("Stop");
  await expect(page.getByText("You stopped the calculation.")).toBeVisible();
  await calculator.press("Calculate again");
  await expect(page.getByText("50 of 80 loans valued")).toBeVisible();
  await load(page, [HEADER, row("A-10", 100_000, 4, 1), row("A-9", 200_000, 4, 1), row("B-1", 150_000, 4, 1)].join(""));
  const names = page.locator("tbody th");
  await expect(names).toHaveText(["A-9", "B-1", "A-10"]);
  await calculator.press("Loan");
  await expect(names).toHaveText(["A-9", "A-10", "B-1"]);
  await calculator.press("Loan");
  await expect(page.locator('th[aria-sort="descending"]')).toHaveText("Loan");

  await calculator.press("My loan");
  await calculator.answered();
  await page.goBack();
  await expect(names).toHaveText(["B-1", "A-10", "A-9"]);
});

const EXPORT = [
  "Kunde;Kontonummer;Darlehensbetrag (EUR);Kondition;Vollauszahlung;Zinsbindung;Annuität mtl.;Telefon",
  `K-1;7001;50.000,00;1,40;${yearsAgo(2)};10;200,00;030 1`,
  `K-2;7003;240.000,00;1,50;${yearsAgo(9.9)};10;700,00;030 2`,
  `K-1;7002;300.000,00;5,80;${yearsAgo(12)};20;1.900,00;030 1`,
].join("\r\n");

test("an adviser assigns the one unknown column of an export, and opens the first loan to call about", async ({ calculator, page }) => {
  await page.setViewportSize(PHONE);
  await page.goto(`${calculator.url}#v=1&view=advisers&adviser_topic=book&end`);
  await load(page, EXPORT);
  const book = page.locator('[data-card="book.title"]');
  await expect(book.getByRole("alert")).toContainText("It has no column for “Interest rate / Effective rate”.");
  await expect(book.getByLabel("Zinsbindung")).toHaveValue("fixed_years");
  const unknown = book.getByLabel("Kondition");
  await unknown.focus();
  await unknown.selectOption({ label: "Interest rate" });
  await expect(book.getByRole("status")).toContainText("Loans valued: 3. To call now: 2.");
  await expect(unknown).toBeFocused();
  await expect(book).toContainText("We assumed Germany");
  await expect(book.locator("tbody th")).toHaveText(["7003K-2", "7002K-1", "7001K-1"]);
  await expect(book.locator("tbody tr").first()).toContainText(/Arrange the next loan nowCall nowGet offers.*030 2/);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(PHONE.width);
  await page.evaluate(axe.source);
  expect((await page.evaluate(() => globalThis.axe.run())).violations.map(({ id }) => id)).toEqual([]);

  await book.getByLabel("Country, unless a row says").selectOption({ label: "Germany" });
  await book.getByLabel("A customer's rows").selectOption({ label: "One loan in parts" });
  await expect(book.locator("tbody th")).toHaveText(["7003K-2", "7002K-1Part 2 of 2", "7001K-1Part 1 of 2"]);
  await expect(book).not.toContainText("We assumed");

  await calculator.press("7003");
  await calculator.answered();
  await expect(calculator.field("amount")).toHaveValue("240,000");
  await expect(calculator.stance).toHaveClass(/act/);
  await expect(calculator.next).toContainText("Get offers");
  await page.goBack();
  await calculator.press("7002");
  await expect(calculator.verdict).toContainText("Part 2");
});

test("a column with two meanings is asked about, and a workbook is to be saved as CSV", async ({ calculator, page }) => {
  await page.goto(`${calculator.url}#v=1&view=advisers&adviser_topic=book&end`);
  await load(page, `Hoofdsom;Rente;Ingangsdatum;Rentevaste periode;Looptijd\n240000;4,5;${yearsAgo(1)};10;24`);
  const book = page.locator('[data-card="book.title"]');
  await expect(book.getByRole("alert")).toContainText("The column “Looptijd” could be: Term in years / Term in months");
  await expect(book.getByLabel("Looptijd")).toHaveAttribute("aria-invalid", "true");
  await book.getByLabel("Looptijd").selectOption({ label: "Term in years" });
  await expect(book).toContainText("We assumed Netherlands");

  await page.getByLabel("Load a table").setInputFiles("tests/fixtures/book/one-sheet.xlsx");
  await expect(book.getByRole("alert")).toContainText("“CSV UTF-8”");
  await expect(book.getByRole("combobox")).toHaveCount(0);
});
