// The embed as a portal's program drives it.
import { writeFileSync } from "node:fs";
import { Calculator, commandLine, expect, loan, test as base, TODAY, yearsAgo } from "./calculator.js";
import { servePortal } from "./portal.js";

/** A portal with one element, made as the test says, inside a shadow root. */
const test = base.extend({
  embed: async ({ calculator, page }, use, { outputDir }) => {
    void calculator;
    const portal = await servePortal(outputDir);
    writeFileSync(`${outputDir}/bare.html`, `<!doctype html><html lang="en"><title>Portal</title><link rel="icon" href="${portal.origin}/icon-192.png"><script src="${portal.origin}/embed.js"></script><h1>Portal</h1><main></main>`);
    await page.goto(`${portal.url}bare.html`);
    const element = page.locator("prepay-calculator");
    const set = (attributes, properties = {}) =>
      page.evaluate(
        ([attributes, properties]) => {
          globalThis.heard = [];
          const made = globalThis.made ?? document.createElement("prepay-calculator");
          for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
          Object.assign(made, properties);
          if (globalThis.made) return;
          for (const type of ["result", "failure"]) document.addEventListener(type, ({ detail }) => globalThis.heard.push(detail));
          document.querySelector("main").attachShadow({ mode: "open" }).append((globalThis.made = made));
        },
        [attributes, properties],
      );
    const heard = () => page.evaluate(() => globalThis.heard);
    const hears = (detail) => expect.poll(async () => (await heard()).at(-1) ?? {}).toMatchObject(detail);
    await use({ ...portal, element, set, heard, hears, folder: outputDir, inside: new Calculator(element.locator("iframe").contentFrame()) });
    portal.close();
  },
});

const ATTRIBUTES = { lang: "en", amount: "300000", rate: "4.05", fix: "15", "paid-out": yearsAgo(0) };

test("the portal hears of input that is invalid or refused, and of the result once it is mended", async ({ embed }) => {
  await embed.set(ATTRIBUTES);
  await embed.hears({ question: "value" });
  await embed.inside.type({ amount: "lots" });
  await embed.hears({ kind: "invalid", field: "amount" });
  await embed.inside.type({ amount: "5" });
  await embed.hears({ kind: "refused", field: "loan.amount" });
  await embed.inside.type({ amount: "300000" });
  await embed.hears({ question: "value", request: { loan: loan() } });
});

test("the portal hears the verdict that the borrower reads", async ({ embed }) => {
  await embed.set(ATTRIBUTES);
  await embed.hears({ answer: { verdict: { kind: "not_yet" } } });
  await embed.set({ fix: "10", "paid-out": yearsAgo(11) });
  await embed.hears({ answer: { verdict: { kind: "fix_over" } } });
  await expect(embed.inside.root.locator(".verdict")).toContainText("has ended");
});

test("attributes are read as programs write them, and imply what goes with them", async ({ embed }) => {
  await embed.set({ ...ATTRIBUTES, amount: "250000.30000000002", rate: "3.9000000000000004", locked: "amount", instalment: "1.4e3", agreed: yearsAgo(1), country: "DE" });
  await embed.hears({ request: { loan: { amount: 250000.3, rate_pct: 3.9, repayment: { instalment: 1400 }, agreed_with_same_lender: yearsAgo(1) } } });
  await embed.set({ repayment: "term", term: 25 });
  await embed.hears({ request: { loan: { repayment: { term_years: 25 } } } });
  await embed.set({ "balance-on": yearsAgo(0) });
  await embed.hears({ kind: "invalid", field: "balance-on" });
});

test("the loan property takes a request's loan or parts, and leaves nothing of the last", async ({ embed }) => {
  const rich = {
    amount: 280000.5, rate_pct: 3.6, paid_out: yearsAgo(3), fix_ends: yearsAgo(-14), repayment: { type: "annuity", instalment: 4500 },
    instalments_a_year: 4, due_day: 30, due_month: 3, interest_only_months: 12, costs: 900, disagio_pct: 1, rate_after_fix_pct: 5, signed: yearsAgo(4),
    subsidised: true, notice_received: yearsAgo(-8), notice_for: yearsAgo(-9), notice_confirmed: true,
    agreed_with_same_lender: yearsAgo(3.5), current_balance: 270000, balance_on: yearsAgo(1), yearly_extra: 1000, after_extra: "keep_term", extras_count_from: "day",
    extra_repayments: [{ date: yearsAgo(0.5), amount: 5000 }], instalment_changes: [{ date: yearsAgo(-1), instalment: 5000 }],
  };
  const heardLoan = async () => (await embed.heard()).map(({ request }) => request?.parts ?? request?.loan).at(-1);
  const parts = [loan(), loan({ amount: 50000, rate_pct: 0.05, repayment: { type: "linear", term_years: 20 } })];
  for (const given of [rich, parts, loan({ repayment: { type: "interest_only" } })]) {
    await embed.set({ lang: "en", locked: "loan" }, { loan: given });
    await expect.poll(heardLoan).toEqual(given);
  }
  await expect(embed.inside.field("rate")).not.toBeEditable();

  await embed.set({}, { loan: loan({ rate_pcnt: 4 }) });
  await embed.hears({ kind: "invalid", field: "loan.rate_pcnt" });
  await embed.set({ loan: JSON.stringify(loan({ amount: 123456 })) });
  await embed.hears({ request: { loan: { amount: 123456 } } });
});

test("a loan gets the penalty that calculate gives it, and a result names what is still an example", async ({ embed }) => {
  const given = loan({ rate_pct: 5.2, paid_out: yearsAgo(3) });
  const calculate = (more) => embed.element.evaluate((element, request) => element.calculate(request), { version: 3, question: "penalty", as_of: TODAY, loan: given, ...more });
  await embed.set({ lang: "en", views: "repay" }, { loan: given });
  const { amount } = await calculate();
  await embed.hears({ question: "penalty", answer: { amount }, examples: [] });
  await expect(embed.inside.field("allowance")).toHaveValue("0");

  await embed.set({ allowance: "5" });
  const less = (await calculate({ penalty: { allowance_pct: 5 } })).amount;
  expect(less).toBeLessThan(amount - 1000);
  await embed.hears({ answer: { amount: less }, examples: [] });

  await embed.element.evaluate((element) => element.removeAttribute("allowance"));
  await embed.set({ amount: "250000", rate: "5.2" }, { loan: null });
  await embed.hears({ request: { loan: { amount: 250000 } }, examples: ["fix", "paid_out", "initial", "allowance"] });
});

test("a misspelt setting is reported once, and the result follows all the same", async ({ embed }) => {
  const fields = async () => (await embed.heard()).map(({ field, question }) => field ?? question);
  await embed.set({ ...ATTRIBUTES, locked: "amount rte", views: "my-loan comapre", theme: "drak" });
  await expect.poll(fields).toEqual(["locked", "views", "theme", "value"]);
  expect((await embed.heard())[0]).toMatchObject({ kind: "invalid", message: expect.stringContaining("rte") });
  await expect(embed.inside.field("amount")).not.toBeEditable();
  await embed.set({ theme: "dark", "accent-color": "bleu" });
  await expect.poll(fields).toEqual(["accent-color", "value"]);
});

test("it tells the borrower who receives the entries, and promises nothing about the device", async ({ embed }) => {
  await embed.set(ATTRIBUTES);
  await embed.inside.answered();
  await expect(embed.inside.root.locator("footer")).toContainText("receives your entries");
  await expect(embed.inside.root.locator("body")).not.toContainText("device");
});

test("a browser as old as Safari 15.3 is told that it is too old", async ({ embed, context, page }) => {
  await context.addInitScript(() => {
    delete ShadowRoot.prototype.adoptedStyleSheets;
    delete Object.hasOwn;
    globalThis.CSSStyleSheet = function () {
      throw new TypeError("Illegal constructor");
    };
    WebAssembly.validate = () => false;
  });
  await page.reload();
  await embed.set(ATTRIBUTES);
  await embed.hears({ kind: "failed" });
  await expect(embed.inside.root.getByRole("alert")).toHaveText(/cannot run the calculator/);
  expect((await embed.element.locator("iframe").boundingBox()).width).toBeGreaterThan(1000);
});

test("the bank's own offers are compared", async ({ embed }) => {
  const offers = [
    { rate_pct: 3.7, fixed_years: 10, costs: 500 },
    { rate_pct: 3.95, fixed_years: 15, allowance_pct: 5 },
    { parts: [{ rate_pct: 4, fixed_years: 20 }, { amount: 100000, rate_pct: 3.1, fixed_years: 10 }] },
  ];
  await embed.set({ lang: "en", views: "compare", locked: "offers" }, { loan: loan(), offers });
  await embed.hears({ question: "compare", request: { offers } });
  const { request, answer } = (await embed.heard()).at(-1);
  expect(answer.offers).toEqual(commandLine(request).offers);
  await expect(embed.inside.field("offer1_rate")).not.toBeEditable();
});

test("entries outlast a move and the same src; the title follows; the version is told", async ({ embed, page }) => {
  await embed.set({ ...ATTRIBUTES, src: embed.origin });
  await embed.hears({ question: "value" });
  await embed.inside.type({ rate: "4.6" });
  await embed.hears({ request: { loan: { rate_pct: 4.6 } } });
  await embed.set({ src: embed.origin, title: "Rechner" });
  await expect(embed.element.locator("iframe")).toHaveAttribute("title", "Rechner");
  await embed.element.evaluate((element) => {
    element.remove();
    element.setAttribute("fix", "20");
    document.body.append(element);
  });
  await embed.hears({ request: { loan: { rate_pct: 4.6, fixed_years: 20 } } });
  const version = (await (await page.request.get(`${embed.origin}/version.txt`)).text()).trim();
  expect(await embed.element.evaluate((element) => element.version)).toBe(version);
  await expect(embed.inside.root.locator("footer")).toContainText(version);
});

test.describe("with a slow device or a bad line", () => {
  // The browser's own remarks on a lost file, a lost page and a late start.
  test.use({ expectedErrors: /Failed to load resource|recipient window's origin|preloaded using link preload/ });

  test("a slow device is no failure", async ({ embed, context }) => {
    await context.addInitScript(() => {
      const delay = (event) => {
        event.stopImmediatePropagation();
        const { data, origin, source, ports } = event;
        setTimeout(() => dispatchEvent(new MessageEvent("message", { data, origin, source, ports: [...ports] })), 5000);
      };
      if (location.pathname === "/embed.html") addEventListener("message", delay, { once: true });
    });
    await embed.set(ATTRIBUTES);
    await embed.hears({ question: "value" });
    expect((await embed.heard()).filter(({ kind }) => kind)).toEqual([]);
  });

  const MISHAPS = { lost: (route) => route.abort(), refused: (route) => route.fulfill({ status: 503 }), stalled() {} };
  for (const [mishap, file] of [["lost", "embed.html"], ["lost", "framed.js"], ["refused", "app.wasm"], ["lost", "market.json"], ["stalled", "worker.wasm"]]) {
    test(`one ${mishap} ${file} stops neither the calculator nor a call`, async ({ embed, context }) => {
      let requests = 0;
      await context.route(`**/${file}`, (route) => (requests++ ? route.continue() : MISHAPS[mishap](route)));
      await embed.set(ATTRIBUTES);
      const request = { version: 3, question: "dates", as_of: TODAY, loan: loan() };
      expect(await embed.element.evaluate((element, request) => element.calculate(request), request)).toEqual(commandLine(request));
      await embed.hears({ question: "value" });
      expect((await embed.heard()).filter(({ kind }) => kind)).toEqual([]);
      expect(requests).toBeGreaterThan(1);
    });
  }

  test("a program that never arrives is one failure, which the user reads too", async ({ embed, context }) => {
    await context.route("**/app.wasm", (route) => route.abort());
    await embed.set(ATTRIBUTES);
    await embed.hears({ kind: "failed", field: "src", message: "the calculator could not be started" });
    await expect(embed.inside.root.getByRole("alert")).toHaveText(/could not be loaded/);
    expect(await embed.heard()).toHaveLength(1);
  });
});

test.describe("what cannot be loaded", () => {
  test.use({ expectedErrors: /404/ });

  test("a wrong src is a failure, and the right one mends it", async ({ embed }) => {
    for (const src of [`${embed.origin}/nowhere`, "http://"]) {
      await embed.set({ ...ATTRIBUTES, src });
      await embed.hears({ kind: "failed", field: "src" });
    }
    await embed.set({ src: embed.origin });
    await embed.hears({ question: "value" });
  });

  test("a rate sheet that cannot be read is a failure, and a sound one is the quote", async ({ embed }) => {
    for (const sheet of ["3.7", "{", ...[[TODAY, [10, 370]], [TODAY, [3.7, 10]], ["2099-01-01", [10, 3.7]]].map(([date, pair]) => JSON.stringify({ date, rates_pct: [pair] }))]) {
      await embed.set({ ...ATTRIBUTES, "rate-sheet": sheet });
      await embed.hears({ kind: "failed", field: "rate-sheet" });
    }
    await embed.set({ "rate-sheet": JSON.stringify({ date: TODAY, rates_pct: [[15, 3.95], [5, 3.55], [10, 3.7]] }) });
    await embed.hears({ answer: { market: { rate_basis: "rate_sheet", mortgage_rate_pct: 3.7, rate_date: TODAY } } });
    await expect(embed.inside.note("market_rate")).toContainText("the bank's rate of");
  });

  test("without the bank's market data there is no result", async ({ embed }) => {
    writeFileSync(`${embed.folder}/damaged.json`, '{"format": 1}');
    for (const file of ["missing.json", "damaged.json"]) {
      await embed.set({ ...ATTRIBUTES, "market-data": file });
      await embed.hears({ kind: "failed", field: "market-data" });
      await embed.inside.answered();
      expect(await embed.heard()).toHaveLength(1);
    }
  });
});
