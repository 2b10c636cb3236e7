import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import axe from "axe-core";
import { expect, PROGRAM, test, TODAY, yearsAgo } from "./calculator.js";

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
  await book.locator("summary").click();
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
  const printed = execFileSync("sh", ["-c", `${PROGRAM} book - --as-of ${TODAY} 2>/dev/null; true`], { input: text, encoding: "utf8" });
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
