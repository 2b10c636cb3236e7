import { commandLine, euros, expect, holdTimers, loan, test, USUAL } from "./calculator.js";

const check = (page) => page.getByText(/simulated rate paths give/);

async function showsSimulation(page, paths) {
  const { optimal_rule: rule } = commandLine({ question: "value", loan: loan(), simulation: { paths } });
  await expect(check(page)).toContainText(`${paths.toLocaleString("en")} simulated rate paths give ${euros(rule.simulated_value)}`);
}

const useCores = (page, cores) => page.addInitScript((value) => Object.defineProperty(navigator, "hardwareConcurrency", { value }), cores);

/** The pool gives up a silent worker after three seconds or more. */
const holdWatchdogs = (page) => holdTimers(page, 3000, 60000);

/** Logs the tasks that are handed out for a run of so many paths. Task `held` is kept from its worker the first time. */
const watchTasks = (page, paths, held) =>
  page.evaluateHandle(([paths, held]) => {
    const [log, post] = [{ tasks: [] }, Worker.prototype.postMessage];
    Worker.prototype.postMessage = function (order) {
      const task = order.request?.includes(`"paths":${paths}`) && order.request.includes('"question":"value"') ? order.work?.task : undefined;
      if (task !== undefined) log.tasks.push(task);
      if (task === held && !log.worker) Object.assign(log, { worker: this, deliver: () => post.call(this, order) });
      else post.call(this, order);
    };
    return log;
  }, [paths, held]);

for (const cores of [1, 5]) {
  test(`${cores} workers give the command line's simulation`, async ({ calculator, page }) => {
    await useCores(page, cores);
    await calculator.open();
    await showsSimulation(page, 32768);
    // A worker starts only when the others are busy, so only a run of many tasks is sure to need them all.
    await calculator.type({ paths: "1048576" });
    await showsSimulation(page, 1048576);
    await expect.poll(() => page.workers().length).toBe(cores);
  });
}

test("a long run streams in, and an edit cancels it", async ({ calculator, page }) => {
  await useCores(page, 2);
  await calculator.open();
  await calculator.answered("robustness");
  await holdWatchdogs(page);
  // Time passes with each look at the clock, so an interim answer is due however fast the machine is.
  await page.evaluate((now) => (Date.now = () => (now += 50)), Date.now());
  const log = await watchTasks(page, 16777216, 8);
  await calculator.type({ paths: "16777216" });
  await expect.poll(() => log.evaluate(({ tasks }) => tasks)).toContain(16);
  await expect(calculator.query("value").getByRole("progressbar").first()).toBeVisible();
  await expect(check(page)).not.toContainText("32,768");
  await expect(check(page)).toContainText("standard error");
  await expect(calculator.query("value")).toHaveAttribute("data-state", "running");

  await calculator.type({ paths: "32768" });
  await showsSimulation(page, 32768);
  const handedOut = await log.evaluate(({ tasks }) => tasks.length);
  await log.evaluate(({ deliver }) => deliver());
  await calculator.agreesWith({ loan: loan() });
  await showsSimulation(page, 32768);
  expect(await log.evaluate(({ tasks }) => tasks.length)).toBe(handedOut);
});

test("long work can be stopped, which ends its workers, and taken up again", async ({ calculator, page }) => {
  await useCores(page, 2);
  await calculator.open();
  await calculator.answered("robustness");
  await holdWatchdogs(page);
  const [log, workers] = [await watchTasks(page, 1048576, 3), page.workers()];
  await calculator.type({ paths: "1048576" });
  await page.locator(".verdict").getByRole("button", { name: "Stop" }).click();
  await expect(page.locator(".verdict")).toContainText("You stopped the calculation.");
  await expect(page.locator('[data-state="running"]')).toHaveCount(0);
  await expect(calculator.figure).toBeHidden();
  await expect.poll(() => workers.some((worker) => !page.workers().includes(worker))).toBe(true);
  await expect(calculator.field("paths")).toHaveValue("1048576");
  await page.locator(".verdict").getByRole("button", { name: "Calculate again" }).click();
  await showsSimulation(page, 1048576);
  await calculator.answered("robustness");
  expect(await log.evaluate(({ tasks }) => tasks.filter((task) => task === 3))).toHaveLength(2);
});

test("the verdict does not wait for the paths", async ({ calculator, page }) => {
  await useCores(page, 2);
  await calculator.open(USUAL);
  await calculator.answered("robustness");
  await holdWatchdogs(page);
  await page.evaluate(() => {
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (order) {
      if (!(order.work?.task !== undefined && order.request.includes('"rate_pct":4.6'))) post.call(this, order);
    };
  });
  await calculator.type({ rate: "4.6" });
  const { optimal_rule: rule } = commandLine({ question: "value", loan: loan({ rate_pct: 4.6 }) });
  await expect(calculator.figure).toHaveAttribute("data-value", String(rule.value));
  await expect(page.locator(".lead .rule")).toContainText((Math.floor(100 * rule.triggers[0].rate_pct) / 100).toFixed(2));
  await expect(calculator.query("value")).toHaveAttribute("data-state", "running");
});

test("a clock that stands still stops no answer", async ({ calculator, page }) => {
  await page.addInitScript(() => (Date.now = () => 1e12));
  await calculator.open();
  await calculator.answered("robustness");
});

test("a worker killed mid-run is replaced", async ({ calculator, page }) => {
  await calculator.open();
  const log = await watchTasks(page, 1048576, 3);
  await calculator.type({ paths: "1048576" });
  await expect.poll(() => log.evaluate(({ tasks }) => tasks)).toContain(3);
  await log.evaluate(({ worker }) => worker.terminate());
  await showsSimulation(page, 1048576);
  expect(await log.evaluate(({ tasks }) => tasks.filter((task) => task === 3))).toHaveLength(2);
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
  await calculator.open(USUAL);
  await calculator.answered("robustness");
  await page.evaluate(() => (globalThis.damagesAnswers = true));
  await calculator.type({ rate: "4.6" });
  await expect(page.locator(".verdict .blocked")).toContainText("Try again");
  await page.evaluate(() => globalThis.addEventListener("click", () => (globalThis.damagesAnswers = false), { capture: true }));
  await calculator.press("Try again");
  await calculator.agreesWith({ loan: loan({ rate_pct: 4.6 }) });
});

test("a hundred rapid edits end on the right answer", async ({ calculator }) => {
  await calculator.open(USUAL);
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
    await page.goto(`${calculator.url}#v=1&amount=300000&end`);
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
