import { readFileSync, writeFileSync } from "node:fs";
import { Calculator, commandLine, expect, loan, test as base, TODAY } from "./calculator.js";
import { servePortal } from "./portal.js";

const PORTALS_LOAN = loan({ amount: 250000, rate_pct: 3.9, paid_out: "2024-03-15" });

/** The example portal and the calculator on two origins, both under their policy. */
const test = base.extend({
  portal: async ({ calculator, page }, use, { outputDir }) => {
    void calculator;
    const portal = await servePortal(outputDir);
    await page.goto(portal.url);
    const element = page.locator("prepay-calculator").first();
    const inside = (index) => new Calculator(page.locator("prepay-calculator iframe").nth(index).contentFrame());
    const add = (attributes) =>
      page.evaluate((attributes) => {
        const added = document.createElement("prepay-calculator");
        for (const [name, value] of Object.entries(attributes)) added.setAttribute(name, value);
        document.querySelector("main").append(added);
      }, attributes);
    await use({ element, inside, add, origin: portal.origin, folder: outputDir });
    portal.close();
  },
});

test("attributes prefill, lock and theme it, and the portal hears results", async ({ portal, page }) => {
  const calculator = portal.inside(0);
  const { optimal_rule: rule } = await calculator.agreesWith({ loan: PORTALS_LOAN });
  await expect(page.locator("#heard")).toHaveText(`EUR ${Math.round(rule.value)}`);
  const longer = commandLine({ version: /version: 2/.test(readFileSync("examples/portal/portal.js", "utf8")) ? 2 : 1, question: "value", as_of: "2026-12-01", loan: { ...PORTALS_LOAN, fixed_years: 20 } });
  await expect(page.locator("#asked")).toHaveText(`EUR ${Math.round(longer.optimal_rule.value)}`);
  await expect(calculator.field("amount")).not.toBeEditable();
  await expect(calculator.figure).toHaveCSS("color", "rgb(29, 79, 156)");
  await expect(calculator.figure).toHaveCSS("font-family", "Georgia, serif");
  await expect(calculator.root.locator(".verdict")).toHaveCSS("border-top-left-radius", "4px");
  await expect(calculator.root.locator("h2").first()).toHaveCSS("text-transform", "none");
  await expect(calculator.root.getByRole("navigation").getByRole("button")).toHaveText(["My loan", "Compare offers"]);
  await expect(calculator.root.locator("footer")).toContainText(/This calculation is not an offer.*not financial or legal advice/);
  expect(await page.evaluate(() => crossOriginIsolated)).toBe(false);
});

test("it follows its content's height up and down", async ({ portal }) => {
  const calculator = portal.inside(0);
  const heights = async () => [(await portal.element.boundingBox()).height, await calculator.root.locator("body").evaluate((body) => body.offsetHeight)];
  const fits = () => expect.poll(async () => Math.abs((await heights()).reduce((outer, inner) => outer - inner))).toBeLessThan(2);
  await calculator.answered("robustness");
  await fits();
  const [tall] = await heights();
  await calculator.unfold("sure");
  await fits();
  expect((await heights())[0]).toBeGreaterThan(tall + 500);
  await calculator.root.locator('details[data-id="how"] > summary').click();
  await expect.poll(async () => (await heights())[0]).toBeLessThan(tall + 2);
});

test("it prints with the portal, on as many sheets as it fills", async ({ portal, page }) => {
  await portal.inside(0).answered("robustness");
  const sheets = async () => (await page.pdf({ format: "A4" })).toString("latin1").match(/\/Type \/Page\b/g).length;
  await expect.poll(sheets).toBe(1);
  await page.setViewportSize({ width: 700, height: 900 });
  await page.emulateMedia({ media: "print" });
  const content = () => portal.inside(0).root.locator("body").evaluate((body) => body.offsetHeight);
  await expect.poll(async () => (await portal.element.boundingBox()).height - (await content())).toBeGreaterThanOrEqual(0);
});

test("changed attributes take effect and keep what the user typed", async ({ portal }) => {
  const calculator = portal.inside(0);
  await calculator.answered();
  await calculator.type({ fix: "25" });
  await portal.element.evaluate((element) => {
    element.setAttribute("amount", "100.000 €");
    element.setAttribute("lang", "de");
    element.setAttribute("disclaimer", "<img src=x> *kein* Angebot");
    element.removeAttribute("locked");
  });
  await calculator.agreesWith({ loan: { ...PORTALS_LOAN, amount: 100000, fixed_years: 25 } });
  await expect(calculator.query("value")).toContainText("Kündigungsrecht");
  await expect(calculator.field("amount")).toBeEditable();
  await expect(calculator.root.locator("footer")).toContainText("<img src=x> *kein* Angebot");
});

test("calculate gives the command line's answers and rejects a refusal", async ({ portal }) => {
  const inFull = { question: "value", loan: loan({ fixed_years: 20 }), charts: true, simulation: { paths: 50000, seed: 9 } };
  const requests = [inFull, { question: "schedule" }, { question: "robustness" }].map((own) => ({ version: 2, as_of: TODAY, loan: loan(), ...own }));
  const calculate = (requests) => portal.element.evaluate((element, requests) => Promise.all(requests.map((request) => element.calculate(request).catch((error) => error.field))), requests);
  expect(await calculate([...requests, { question: "value", loan: loan({ amount: -5 }) }, null])).toEqual([...requests.map(commandLine), "loan.amount", "request"]);
});

test("two on a page, one with the bank's own data, do not interfere", async ({ portal, page }) => {
  const snapshot = JSON.parse(readFileSync("data/market.json", "utf8"));
  snapshot.de_5_to_10y.rates_pct.push(4.07);
  writeFileSync(`${portal.folder}/ours.json`, JSON.stringify(snapshot));
  await portal.add({ "market-data": "ours.json", lang: "de", amount: "90000" });
  const [first, second] = [portal.inside(0), portal.inside(1)];
  await first.answered();
  await second.suggests("market_rate", "4");
  await second.answered();
  await page.evaluate(() => {
    globalThis.heard = [];
    document.addEventListener("result", ({ target, detail }) => globalThis.heard.push([target.lang, detail.request.loan.amount]));
  });
  await second.type({ amount: "95.000" });
  await expect.poll(() => page.evaluate(() => globalThis.heard)).toEqual([["de", 95000]]);
  await first.agreesWith({ loan: PORTALS_LOAN });
});

test("only the embedding page is served, and results reach no window's listeners", async ({ portal, page }) => {
  await portal.inside(0).answered();
  writeFileSync(`${portal.folder}/sibling.js`, 'target.postMessage(hello, "*", [port]);');
  const replies = await page.evaluate(async (origin) => {
    const replies = [];
    addEventListener("message", (event) => replies.push(event.data));
    const frame = async (parentOrigin) => {
      const made = document.body.appendChild(Object.assign(document.createElement("iframe"), { src: `${origin}/embed.html#${parentOrigin}` }));
      await new Promise((resolve) => (made.onload = resolve));
      return made.contentWindow;
    };
    const hello = { type: "prepay:hello", config: { fields: {}, look: {} } };
    const port = (name) => Object.assign(new MessageChannel(), { name });
    const [otherOrigin, otherSource, proper] = ["other origin", "other source", "proper"].map(port);
    for (const { port1, name } of [otherOrigin, otherSource, proper]) port1.onmessage = () => replies.includes(name) || replies.push(name);

    (await frame("http://127.0.0.1:1")).postMessage(hello, origin, [otherOrigin.port2]);
    // A sibling frame has the portal's origin, but is not the parent.
    const target = await frame(location.origin);
    const sibling = document.body.appendChild(document.createElement("iframe")).contentWindow;
    Object.assign(sibling, { target, hello, port: otherSource.port2 });
    await new Promise((onload) => sibling.document.head.append(Object.assign(sibling.document.createElement("script"), { src: "sibling.js", onload })));
    target.postMessage(hello, origin, [proper.port2]);
    while (!replies.includes("proper")) await new Promise((resolve) => setTimeout(resolve, 50));
    return replies;
  }, portal.origin);
  expect(replies).toEqual(["proper"]);
});

for (const [where, box] of [["page", ""], ["box", "height: 90vh; overflow-y: auto"]]) {
  test(`the field being typed in stays in place in a portal's scrolling ${where}`, async ({ calculator: guarded, page }, { outputDir }) => {
    void guarded;
    const portal = await servePortal(outputDir, "<div><prepay-calculator></prepay-calculator><p>Below</p></div>");
    await page.setViewportSize({ width: 390, height: 844 });
    await page.goto(portal.url);
    await page.locator("body > div").evaluate((around, style) => (around.style.cssText = style), box);
    const calculator = new Calculator(page.locator("iframe").contentFrame());
    await calculator.answered();
    await calculator.type({ amount: "200000", rate: "4.7", fix: "20", paid_out: "2010-02" });
    const top = async () => (await calculator.field("initial").boundingBox()).y;
    await calculator.field("initial").click();
    const before = await top();
    await page.keyboard.type("2");
    await calculator.answered();
    await expect.poll(async () => Math.abs((await top()) - before)).toBeLessThan(2);

    // Out of sight, it holds nothing.
    const scroller = page.locator(box ? "body > div" : "html");
    await page.setViewportSize({ width: 390, height: 400 });
    await scroller.evaluate((element) => new Promise((done) => (element.scrollTo(0, 0), requestAnimationFrame(() => requestAnimationFrame(done)))));
    const verdict = await calculator.verdict.textContent();
    await page.locator("prepay-calculator").evaluate((element) => element.setAttribute("rate", "1.2"));
    await expect(calculator.verdict).not.toHaveText(verdict);
    await calculator.answered();
    expect(await scroller.evaluate((element) => element.scrollTop)).toBe(0);
    portal.close();
  });
}
