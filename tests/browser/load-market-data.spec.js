import { readFileSync } from "node:fs";
import { commandLine, expect, loan, test } from "./calculator.js";

const wave = Array.from({ length: 130 }, (_, month) => Number((3 + Math.sin(month / 9) + 0.1 * Math.sin(month * month)).toFixed(2)));
const rows = (rates) => rates.map((rate, index) => `${(index % 12) + 1}/${2015 + Math.floor(index / 12)};${String(rate).replace(".", ",")}`);

async function load(calculator, lines) {
  const buffer = Buffer.from(`\ufeffUnsere Zinsen\r\nMonat;Zins\r\n${lines.join("\r\n")}`, "utf16le");
  await calculator.root.getByLabel("Load a series").setInputFiles({ name: "rates.csv", mimeType: "text/csv", buffer });
}

test.beforeEach(({ calculator }) => calculator.open({ view: "advisers", adviser_topic: "history" }, "calibration"));

test("an adviser loads a series, sees its fit, and the valuation uses it", async ({ calculator, page }) => {
  await load(calculator, rows(wave).reverse());
  const market = { history: { first: "2015-01", rates_pct: wave } };
  const { fit } = commandLine({ question: "calibration", market });
  await expect(calculator.query("calibration")).toContainText("your series, November 2015 to October 2025");
  await expect(calculator.query("calibration")).toContainText(`R²${Number(fit.r_squared.toFixed(4))}`);
  await expect(calculator.query("calibration")).toContainText("Anderson-Darling testp");
  await expect(page.getByText("it dates from October 2025")).toBeVisible();
  await calculator.press("My loan");
  await expect(page).toHaveURL(/history=2015-01_.*view=my_loan/);
  await page.reload();
  await calculator.agreesWith({ loan: loan(), market });
});

test("a file with a gap or too few months is refused with its line", async ({ calculator, page }) => {
  await load(calculator, rows(wave).toSpliced(20, 1));
  await expect(page.locator(".complaint")).toContainText("Line 23: there is a gap before this month, with no value for September 2016");
  await load(calculator, rows(wave).slice(0, 10));
  await expect(page.locator(".complaint")).toContainText("line 12 after 10 months");
  await expect(calculator.query("calibration")).toContainText("German banks' rates");
});

test("a file with several columns lets the adviser choose", async ({ calculator }) => {
  await load(calculator, ["Monat;kurz;lang", ...rows(wave).map((row) => `${row};4,5`)]);
  await calculator.press("lang");
  await expect(calculator.query("calibration")).toContainText("no return to a long-run level");
});

test("a rate of zero gets an explanation and a way on", async ({ calculator }) => {
  await load(calculator, rows(wave.with(30, 0)));
  await expect(calculator.query("calibration")).toContainText("zero or less in July 2017");
  await calculator.press("My loan");
  await calculator.type({ outlook: "history" });
  await expect(calculator.query("value")).toContainText("zero or less in July 2017");
  await calculator.query("value").getByRole("button", { name: "Open the rate history" }).click();
  await calculator.type({ history_months: "99" });
  await expect(calculator.query("calibration")).toContainText("R²");
});

test.describe("a deployed site", () => {
  test.use({ serviceWorkers: "block" });

  test("takes a new snapshot from one file, and survives a damaged one", async ({ calculator, page, context }) => {
    const snapshot = JSON.parse(readFileSync("data/market.json", "utf8"));
    snapshot.de_5_to_10y.rates_pct.push(4.07);
    await context.route("**/market.json", (route) => route.fulfill({ json: snapshot }));
    await page.reload();
    await calculator.suggests("market_rate", "4");
    await context.route("**/market.json", (route) => route.fulfill({ body: "<html>" }));
    await page.reload();
    await expect(page.getByText("market data could not be read")).toBeVisible();
    await calculator.press("My loan");
    await calculator.agreesWith({ loan: loan() });
  });
});

test("a model's parameter that cannot be used is faulted where it is typed", async ({ calculator }) => {
  await calculator.open({ view: "advisers", adviser_topic: "history" }, "calibration");
  for (const [text, complaint] of [["abc", "Please enter a number."], ["99", "Enter a value from"]]) {
    await calculator.type({ beta: text });
    await expect(calculator.note("beta")).toContainText(complaint);
    await expect(calculator.field("beta")).toHaveAttribute("aria-invalid", "true");
  }
  await calculator.type({ beta: "0.05" });
  await expect(calculator.field("beta")).toHaveAttribute("aria-invalid", "false");
});
