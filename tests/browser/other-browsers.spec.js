import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { commandLine, expect, loan, test } from "./calculator.js";
import { firefox, webkit } from "./other-browsers.js";
import { servePortal } from "./portal.js";

// These browsers keep the real date.
const today = new Date().toLocaleDateString("sv");
const value = (changes) => commandLine({ question: "value", as_of: today, loan: loan({ paid_out: "2024-03-15", ...changes }) }).optimal_rule.value;
const shown = () => document.querySelector('[data-testid="option-value"]')?.dataset.value ?? null;

for (const launch of [firefox, webkit]) {
  test(`${launch.name} values a loan, runs the embed and saves a file from it`, async () => {
    test.slow();
    // Before any page opens, since the command line blocks this process and with it the servers.
    const [first, edited, embedded] = [{}, { rate_pct: 4.5 }, { amount: 250000, rate_pct: 3.9 }].map(value);
    const downloads = test.info().outputPath("downloads");
    mkdirSync(downloads, { recursive: true });
    const portal = await servePortal(test.info().outputPath("portal"));
    const browser = await launch(downloads);
    const sees = (script, inEmbed) => expect.poll(() => browser.run(script, inEmbed).catch(String));
    try {
      await browser.open(`${portal.origin}/#v=1&amount=300000&rate=4.05&fix=15&paid_out=2024-03-15&initial=2&end`);
      await sees(shown).toBe(String(first));
      // The preloaded program is the one that is used.
      await sees(() => performance.getEntriesByType("resource").filter(({ name }) => name.endsWith("app.wasm")).length).toBe(1);
      await browser.run(() => {
        const rate = Object.assign(document.getElementById("rate"), { value: "4.5" });
        for (const type of ["input", "change"]) rate.dispatchEvent(new Event(type, { bubbles: true }));
      });
      await sees(shown).toBe(String(edited));
      // The embed below then loads through the service worker in every run.
      await sees(() => navigator.serviceWorker.controller?.state ?? null).toBe("activated");

      await browser.open(portal.url);
      await sees(() => document.getElementById("heard").value).toBe(`EUR ${Math.round(embedded)}`);
      await sees(() => document.getElementById("asked").value).toMatch(/^EUR \d+$/);
      await browser.run(() => document.querySelectorAll("details").forEach((details) => (details.open = true)), true);
      const button = () => [...document.querySelectorAll("button")].find((button) => /calendar/i.test(button.textContent)) ?? null;
      await sees(`() => Boolean((${button})())`, true).toBe(true);
      await sees(() => document.querySelectorAll('[data-state="running"]').length, true).toBe(0);
      const saved = () => readdirSync(downloads).filter((name) => name.endsWith(".ics")).map((name) => readFileSync(`${downloads}/${name}`, "utf8"));
      // The frame grows as the disclosures fill, and these drivers do not wait for a button to stand still.
      await expect(async () => {
        await browser.click(button, true);
        await expect.poll(saved, { timeout: 10_000 }).toContainEqual(expect.stringMatching(/^BEGIN:VCALENDAR[^]*20340316[^]*END:VCALENDAR/));
      }).toPass({ timeout: 90_000 });
    } finally {
      await browser.close();
      portal.close();
    }
  });
}
