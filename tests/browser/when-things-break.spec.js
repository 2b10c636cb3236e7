import { commandLine, euros, expect, loan, test } from "./calculator.js";

const check = (page) => page.getByText(/simulated rate paths give/);

async function showsSimulation(page, paths) {
  const { optimal_rule: rule } = commandLine({ question: "value", loan: loan(), simulation: { paths } });
  await expect(check(page)).toContainText(`${paths.toLocaleString("en")} simulated rate paths give ${euros(rule.simulated_value)}`);
}

/** Keeps hold of the page's workers, so that a test can kill them as a browser would. */
const trackWorkers = (page) =>
  page.addInitScript(() => {
    globalThis.started = [];
    globalThis.Worker = class extends Worker {
      constructor(...parts) {
        super(...parts);
        globalThis.started.push(this);
      }
    };
  });

for (const cores of [1, 5]) {
  test(`${cores} workers give the command line's simulation`, async ({ calculator, page }) => {
    await page.addInitScript((value) => Object.defineProperty(navigator, "hardwareConcurrency", { value }), cores);
    await calculator.open();
    await showsSimulation(page, 32768);
    expect(page.workers()).toHaveLength(cores);
  });
}

test("a long run streams in, and an edit cancels it", async ({ calculator, page }) => {
  await calculator.open();
  await calculator.unfold("assumptions.more");
  await calculator.type({ paths: "16777216", fix: "40" });
  await expect(calculator.query("value").getByRole("progressbar").first()).toBeVisible();
  await expect(check(page)).not.toContainText("32,768");
  await expect(check(page)).toContainText("standard error");
  await expect(calculator.query("value")).toHaveAttribute("data-state", "running");
  await calculator.type({ paths: "32768", fix: "15" });
  await calculator.agreesWith({ loan: loan() });
  await showsSimulation(page, 32768);
});

test("the verdict does not wait for the paths", async ({ calculator, page }) => {
  await page.addInitScript(() => {
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (order) {
      if (!(globalThis.losesTasks && "task" in order)) post.call(this, order);
    };
  });
  await calculator.open();
  await calculator.answered("robustness");
  await page.evaluate(() => (globalThis.losesTasks = true));
  await calculator.type({ rate: "4.6" });
  const { optimal_rule: rule } = commandLine({ question: "value", loan: loan({ rate_pct: 4.6 }) });
  await expect(calculator.figure).toHaveAttribute("data-value", String(rule.value));
  await expect(page.locator(".lead .rule")).toContainText((Math.floor(100 * rule.triggers[0].rate_pct) / 100).toFixed(2));
  await expect(calculator.query("value")).not.toHaveAttribute("data-state", "done");
});

test("a clock that stands still stops no answer", async ({ calculator, page }) => {
  await page.addInitScript(() => (Date.now = () => 1e12));
  await calculator.open();
  await calculator.answered("robustness");
});

test("a worker killed mid-run is replaced", async ({ calculator, page }) => {
  await trackWorkers(page);
  await calculator.open();
  await calculator.unfold("assumptions.more");
  await calculator.type({ paths: "16777216" });
  await expect(check(page)).not.toContainText("32,768");
  const before = await page.evaluate(() => (globalThis.started[0].terminate(), globalThis.started.length));
  await showsSimulation(page, 16777216);
  expect(await page.evaluate(() => globalThis.started.length)).toBeGreaterThan(before);
});

test("an answer that cannot be decoded is a failure, and can be asked again", async ({ calculator, page }) => {
  await page.addInitScript(() => {
    const { get } = Object.getOwnPropertyDescriptor(MessageEvent.prototype, "data");
    const damage = (data) => JSON.parse(JSON.stringify(data).replaceAll("optimal_rule", "other_rule"));
    Object.defineProperty(MessageEvent.prototype, "data", {
      get() {
        return globalThis.damagesAnswers ? damage(get.call(this)) : get.call(this);
      },
    });
  });
  await calculator.open();
  await calculator.answered("robustness");
  await page.evaluate(() => (globalThis.damagesAnswers = true));
  await calculator.type({ rate: "4.6" });
  await expect(page.locator(".verdict .blocked")).toContainText("Try again");
  await page.evaluate(() => (globalThis.damagesAnswers = false));
  await calculator.press("Try again");
  await calculator.agreesWith({ loan: loan({ rate_pct: 4.6 }) });
});

test("a hundred rapid edits end on the right answer", async ({ calculator }) => {
  await calculator.open();
  await calculator.field("amount").evaluate(async (field) => {
    for (let edit = 1; edit <= 100; edit++) {
      field.value = edit % 7 ? String(200000 + 1000 * edit) : "oops";
      field.dispatchEvent(new Event("input", { bubbles: true }));
      await new Promise((resolve) => setTimeout(resolve, edit % 9));
    }
  });
  await calculator.agreesWith({ loan: loan() });
});

test.describe("with files that do not load", () => {
  test.use({ expectedErrors: /Failed to load resource|broken worker/, serviceWorkers: "block" });

  test("workers that keep dying are reported, and can be tried again", async ({ calculator, page, context }) => {
    await context.route("**/worker.js", (route) => route.fulfill({ contentType: "text/javascript", body: "throw new Error('broken worker')" }));
    await page.goto(calculator.url);
    await expect(calculator.query("value")).toContainText("stopped unexpectedly");
    await context.unroute("**/worker.js");
    await page.locator(".verdict").getByRole("button", { name: "Try again" }).click();
    await calculator.agreesWith({ loan: loan() });
  });

  test("a range that fails leaves the verdict standing, and can be tried again", async ({ calculator, page, context }) => {
    const trap = `addEventListener("message", (event) => {
      if (!event.data.request?.includes('"robustness"')) return;
      event.stopImmediatePropagation();
      throw new Error("broken worker");
    });`;
    await context.route("**/worker.js", async (route) => route.fulfill({ contentType: "text/javascript", body: trap + (await (await route.fetch()).text()) }));
    await page.goto(calculator.url);
    await expect(page.locator(".lead .range")).toContainText("stopped unexpectedly");
    await calculator.agreesWith({ loan: loan() });
    await context.unroute("**/worker.js");
    await page.locator(".lead .range").getByRole("button", { name: "Try again" }).click();
    await expect(page.locator(".lead .range")).toContainText("€");
  });

  test("a borrower's views need no complete program, and what does can be tried again", async ({ calculator, page, context }) => {
    await context.route("**/worker.wasm", (route) => route.fulfill({ status: 404 }));
    await page.goto(calculator.url);
    await calculator.agreesWith({ loan: loan() });
    await calculator.answered("robustness");
    await page.getByRole("button", { name: /calendar/i }).click();
    await expect(page.getByText("The file could not be made")).toBeVisible();
    await calculator.press("For advisers");
    await expect(calculator.query("premium")).toContainText("stopped unexpectedly");
    await context.unroute("**/worker.wasm");
    await page.locator(".verdict").getByRole("button", { name: "Try again" }).click();
    await calculator.answered("premium");
  });

  test("a missing program gets a message", async ({ calculator, page, context }) => {
    await context.route("**/app.wasm", (route) => route.fulfill({ status: 404 }));
    await page.goto(calculator.url);
    await expect(page.getByRole("alert")).toHaveText(/could not be loaded/);
  });
});

for (const [lack, script] of Object.entries({ WebAssembly: "delete globalThis.WebAssembly", SIMD: "WebAssembly.validate = () => false", workers: "delete globalThis.Worker" })) {
  test(`a browser without ${lack} gets a message`, async ({ calculator, page }) => {
    await page.addInitScript(script);
    await page.goto(calculator.url);
    await expect(page.getByRole("alert")).toHaveText(/cannot run the calculator/);
  });
}
