// The page as a user handles it. Every test also checks that it logged no error and asked no other host.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { test as base, expect } from "@playwright/test";
import { serve } from "../../scripts/lib/serve.js";
import { servePortal } from "./portal.js";

export { expect };

/** The tests' day is within the month after the snapshot's last, whichever snapshot is bundled. */
const rates = JSON.parse(readFileSync("data/market.json", "utf8")).de_5_to_10y;
const [firstYear, firstMonth] = rates.first.split("-").map(Number);
export const monthsAfterData = (months) => new Date(Date.UTC(firstYear, firstMonth - 2 + rates.rates_pct.length + months, 20, 12));
export const TODAY = monthsAfterData(1).toISOString().slice(0, 10);

/** The first of the month, this many years before the tests' day. */
export const yearsAgo = (years) => `${monthsAfterData(1 - Math.round(12 * years)).toISOString().slice(0, 7)}-01`;

/** Moves the date and leaves timers alone: Playwright's clock hands out timer ids that no browser would. */
export const setClock = (context, date) =>
  context.addInitScript((shift) => {
    const Real = (globalThis.RealDate ??= Date);
    globalThis.Date = class extends Real {
      constructor(...parts) {
        super(...(parts.length ? parts : [Real.now() + shift]));
      }
    };
  }, date - Date.now());

/** Stops the page's timers of `shortest` to `longest` milliseconds from running out. Gives a function that lets them. */
export async function holdTimers(page, shortest, longest) {
  const held = await page.evaluateHandle(([shortest, longest]) => {
    const [held, start, stop] = [new Map(), globalThis.setTimeout, globalThis.clearTimeout];
    globalThis.setTimeout = (action, delay, ...values) => {
      if (!(delay >= shortest && delay <= longest)) return start(action, delay, ...values);
      const id = start(() => {});
      held.set(id, action);
      return id;
    };
    globalThis.clearTimeout = (id) => held.delete(id) || stop(id);
    return held;
  }, [shortest, longest]);
  return () => held.evaluate((held) => [...held].forEach(([id, action]) => held.delete(id) && action()));
}

export const PROGRAM = process.env.PREPAY ?? "target/debug/prepay";

export function commandLine(request) {
  const input = JSON.stringify({ version: 4, as_of: TODAY, ...request });
  return JSON.parse(execFileSync(PROGRAM, ["run", "-"], { input }));
}

const BOOK_TABS = ["de", "en", "nl"].map((language) => JSON.parse(readFileSync(`www/i18n/${language}.json`, "utf8"))["topic.book"]);

export const PHONE = { width: 390, height: 844 };
export const euros = (value) => `€${Math.round(value).toLocaleString("en")}`;

/** A target rate as the page shows it. */
export const limit = (pct) => `${(Math.floor(100 * pct + 1e-6) / 100).toFixed(2)}%`;

/** The first amount in the text is the value, rounded as the page rounds a model's figures. */
export const showsAbout = (locator, value) =>
  expect.poll(async () => Math.abs(Number(/[€$]([\d,]*\d)/.exec(await locator.textContent())?.[1].replaceAll(",", "")) / value - 1)).toBeLessThan(0.015);

export const loan = (changes) => ({
  amount: 300000,
  rate_pct: 4.05,
  fixed_years: 15,
  paid_out: yearsAgo(0),
  repayment: { type: "annuity", initial_pct: 2 },
  ...changes,
});

/** A link to the example's loan. It leaves figures out, so their examples stay while others are typed. */
export const USUAL = { amount: "300000" };

export class Calculator {
  /** `root` is the page, or a frame in it. */
  constructor(root, url, page = root) {
    Object.assign(this, { root, url, page });
    this.figure = root.getByTestId("option-value");
    this.verdict = root.getByTestId("verdict");
    this.stance = root.locator(".verdict .stance");
    this.next = root.getByTestId("next-step");
    this.lead = root.locator(".lead");
  }

  async open(fields, query = "value") {
    await this.page.goto(fields ? `${this.url}#v=1&${new URLSearchParams(fields).toString().replaceAll("+", "%20")}&end` : this.url);
    await this.answered(query);
  }

  query(name) {
    return this.root.locator(`[data-query="${name}"]`);
  }

  answered(name = "value") {
    return expect(this.query(name)).toHaveAttribute("data-state", "done");
  }

  field(key) {
    return this.root.locator(`#${key}`);
  }

  note(key) {
    return this.root.locator(`#${key}-note`);
  }

  /** Opens the disclosures around an element, from the outside in. */
  async uncover(element) {
    await element.waitFor({ state: "attached" });
    for (const around of await element.locator("xpath=ancestor::details").all()) {
      if ((await around.getAttribute("open")) === null) await around.locator("> summary").click();
    }
  }

  /** Taps each field, types key by key, and leaves it. Only text that looks like one's own is deleted first. */
  async type(fields, { delay = 0 } = {}) {
    for (const [key, text] of Object.entries(fields)) {
      const field = this.field(key);
      await this.uncover(field);
      if (await field.evaluate((element) => element.tagName === "SELECT")) {
        await field.selectOption(text);
      } else {
        await field.click();
        const looksOwn = await field.evaluate((input) => input.value !== "" && getComputedStyle(input).fontStyle !== "italic");
        if (looksOwn) await field.press("ControlOrMeta+a");
        await (text ? field.pressSequentially(text, { delay }) : field.press("Backspace"));
        await expect(field).toHaveValue(text);
      }
      await field.blur();
    }
  }

  /** The same at a person's pace, so that answers arrive in between. */
  key(fields) {
    return this.type(fields, { delay: 25 });
  }

  /** The example or default that stands in a field until something is typed. */
  async suggests(key, text) {
    await expect(this.field(key)).toHaveAttribute("placeholder", text);
    await expect(this.field(key)).toHaveValue("");
  }

  unfold(id) {
    return this.uncover(this.root.locator(`details[data-id="${id}"] > .stack`));
  }

  press(name) {
    return this.root.getByRole("button", { name, exact: true }).or(this.root.getByRole("link", { name, exact: true })).click();
  }

  /** Presses a button that saves a file, and gives the file's text. A calendar's lines are unfolded. */
  async download(name) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.press(name)]);
    return readFileSync(await download.path(), "utf8").replaceAll("\r\n ", "");
  }

  /** Opens each view, and each of its topics, in turn. The loan book is about no one loan, and is left out unless asked for. */
  async *everyView({ withBook = false } = {}) {
    for (const tab of await this.root.locator("nav:not(.topics) > *, footer [aria-current]").all()) {
      await tab.click();
      await expect(tab).toHaveAttribute("aria-current", "true");
      const topics = await this.root.locator("nav.topics > *").all();
      for (const topic of topics.length ? topics : [tab]) {
        if (!withBook && BOOK_TABS.includes(await topic.textContent())) continue;
        await topic.click();
        yield topic;
      }
    }
  }

  /** The page's value is the command line's, to the cent. */
  async agreesWith(request) {
    const answer = commandLine({ question: "value", ...request });
    await expect(this.figure).toHaveAttribute("data-value", String(answer.optimal_rule.value));
    await this.answered();
    return answer;
  }
}

/** With disclosures closed, "My loan" is short, and its answer is on the first screen. */
export async function isBrief({ root }, ...first) {
  await expect(root.locator('[data-state="running"]')).toHaveCount(0);
  await root.locator("html").evaluate(() => {
    document.querySelectorAll("details[open]").forEach((details) => (details.open = false));
    document.activeElement.blur();
    document.body.scrollIntoView();
  });
  for (const part of first) await expect(part).toBeInViewport({ ratio: 1 });
  const { height, words } = await root.locator("html").evaluate(() => ({ height: document.documentElement.scrollHeight, words: document.querySelector(".page").innerText.match(/\S*[\p{L}\d]\S*/gu).length }));
  expect(height).toBeLessThanOrEqual(4 * PHONE.height);
  expect(words).toBeLessThanOrEqual(400);
}

export const test = base.extend({
  site: [
    // eslint-disable-next-line no-empty-pattern
    async ({}, use) => {
      const server = await serve(process.env.PREPAY_SITE ?? "dist", { base: "/some/sub-path/" });
      await use(server.url);
      server.close();
    },
    { scope: "worker" },
  ],
  /** Tests that break something on purpose say which errors they expect. */
  expectedErrors: [undefined, { option: true }],
  /** Where the calculator is: on its `site`, in a `portal`, or in the offline `file`. */
  place: ["site", { option: true }],
  calculator: async ({ page, context, site, place, locale, expectedErrors }, use, { outputDir }) => {
    const faults = [];
    const fault = (text) => expectedErrors?.test(text) || text.endsWith("blocked by Playwright") || faults.push(text);
    page.on("console", (message) => ["error", "warning"].includes(message.type()) && fault(message.text()));
    page.on("pageerror", (error) => fault(String(error)));
    context.on("request", (request) => /^(http:\/\/127\.0\.0\.1:|blob:|data:|file:)/.test(request.url()) || faults.push(request.url()));
    await setClock(context, monthsAfterData(1));
    if (place === "portal") {
      const portal = await servePortal(outputDir, `<prepay-calculator lang="${locale}" ${locale === "nl-NL" ? 'country="nl"' : ""}></prepay-calculator>`);
      await use(new Calculator(page.frameLocator("iframe"), portal.url, page));
      portal.close();
    } else {
      await context.setOffline(place === "file");
      await use(new Calculator(page, place === "file" ? pathToFileURL("dist/prepay-offline.html").href : site));
    }
    expect(faults).toEqual([]);
  },
});
