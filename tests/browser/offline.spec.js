import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { serve } from "../../scripts/lib/serve.js";
import { Calculator, expect, loan, test } from "./calculator.js";

const rewrite = (file, from, to) => writeFileSync(file, readFileSync(file, "utf8").replaceAll(from, to));
const isKept = (page, folder = "") =>
  expect.poll(() => page.evaluate(async (folder) => navigator.serviceWorker.controller?.state === "activated" && (await caches.keys()).some((name) => name.includes(folder)), folder)).toBe(true);

async function mainJob(calculator) {
  await calculator.answered();
  await calculator.type({ amount: "222.000", rate: "4.05", fix: "20", paid_out: loan().paid_out, initial: "2" });
  await calculator.agreesWith({ loan: loan({ amount: 222000, fixed_years: 20 }) });
}

test("after one visit everything works with the server gone", async ({ calculator, page }) => {
  const site = await serve("dist", { base: "/deep/" });
  await page.goto(site.url);
  await isKept(page);
  const session = await page.context().newCDPSession(page);
  const { installabilityErrors } = await session.send("Page.getInstallabilityErrors");
  expect(installabilityErrors.filter(({ errorId }) => errorId !== "in-incognito")).toEqual([]);
  expect((await session.send("Page.getAppManifest")).errors).toEqual([]);
  site.close();
  await page.reload();
  await mainJob(calculator);
  await calculator.press("Deutsch");
  await calculator.press("Angebote vergleichen");
  await calculator.type({ offer1_fix: "10", offer1_rate: "3,9", offer2_fix: "15", offer2_rate: "4,1" });
  await calculator.answered("compare");
  await page.getByRole("link", { name: "Datenschutz" }).click();
  await expect(page.getByRole("heading", { name: "Datenschutz" })).toBeVisible();
});

test("storage that fails leaves the site working from the network", async ({ calculator, page, context }) => {
  const site = await serve("dist");
  await page.goto(site.url);
  await isKept(page);
  await context.serviceWorkers()[0].evaluate(() => {
    globalThis.caches.open = globalThis.caches.match = () => Promise.reject(new Error("no storage"));
  });
  await page.reload();
  await mainJob(calculator);
  site.close();
});

test("a site without its imprint page still works offline", async ({ calculator, page }, { outputDir }) => {
  cpSync("dist", outputDir, { recursive: true });
  rmSync(`${outputDir}/imprint.html`);
  const site = await serve(outputDir);
  await page.goto(site.url);
  await isKept(page);
  site.close();
  await page.reload();
  await mainJob(calculator);
});

test("a new release and a new snapshot replace the old ones whole", async ({ calculator, page, context }, { outputDir }) => {
  cpSync("dist", outputDir, { recursive: true });
  const site = await serve(outputDir);
  await page.goto(site.url);
  await isKept(page);

  const [old] = readdirSync(`${outputDir}/assets`);
  renameSync(`${outputDir}/assets/${old}`, `${outputDir}/assets/next`);
  for (const file of ["index.html", "sw.js"]) rewrite(`${outputDir}/${file}`, old, "next");
  rewrite(`${outputDir}/assets/next/en.json`, "Your loan", "Next release");
  const snapshot = JSON.parse(readFileSync("data/market.json", "utf8"));
  snapshot.de_5_to_10y.rates_pct.push(4.07);
  writeFileSync(`${outputDir}/market.json`, JSON.stringify(snapshot));

  const later = await context.newPage();
  await later.goto(site.url);
  await isKept(later, "assets/next");
  await expect.poll(() => later.evaluate(async () => (({ installing, waiting }) => installing ?? waiting)(await navigator.serviceWorker.getRegistration()))).toBeNull();
  site.close();
  await later.reload();
  await expect(later.getByRole("heading", { name: "Next release" })).toBeVisible();
  await expect(later.locator("#market_rate")).toHaveAttribute("placeholder", "4");
  expect(later.workers().map((worker) => worker.url().includes("/next/"))).not.toContain(false);

  // The tab from before carries on with its own release.
  await calculator.press("Deutsch");
  await mainJob(calculator);
  expect(page.workers().map((worker) => worker.url().includes(old))).not.toContain(false);
});

test("the single file runs everything from file://", async ({ calculator, page, context }, { outputDir }) => {
  cpSync("dist/prepay-offline.html", `${outputDir}/alone.html`);
  await context.setOffline(true);
  await page.goto(pathToFileURL(`${outputDir}/alone.html`).href);
  await mainJob(calculator);
  expect(page.workers().length).toBeGreaterThan(0);
  await calculator.press("Deutsch");
  await calculator.press("Prepay");
  for await (const tab of calculator.everyView()) {
    await expect(tab).toHaveAttribute("aria-current", "true");
    await expect(calculator.verdict).toBeVisible();
    await expect(page.locator('[data-state]:not([data-state="done"])')).toHaveCount(0);
  }
});

test("the archive and the npm package work outside the checkout", async ({ calculator, page }) => {
  const folder = mkdtempSync(join(tmpdir(), "prepay-"));
  execFileSync("node", ["scripts/lib/package.js", folder]);
  const [tarball, archive] = readdirSync(folder).sort();
  const run = (program, ...flags) => execFileSync(program, flags, { cwd: folder, encoding: "utf8" });
  run("tar", "-xzf", archive);
  writeFileSync(join(folder, "package.json"), '{"type": "module"}');
  run("npm", "install", "--offline", "--silent", `./${tarball}`);
  writeFileSync(
    join(folder, "portal.ts"),
    `import "prepay-embed";
     const element = document.createElement("prepay-calculator");
     element.setAttribute("src", "node_modules/prepay-embed/site");
     document.body.append(element);
     const answer = await element.calculate({ question: "value", loan: ${JSON.stringify(loan())} });
     document.title = answer.optimal_rule.value.toFixed(0);`,
  );
  run(resolve("node_modules/.bin/tsc"), "--strict", "--noEmit", "--module", "preserve", "--target", "es2022", "portal.ts");
  run(resolve("node_modules/.bin/esbuild"), "portal.ts", "--bundle", "--format=esm", "--outfile=portal.js", "--log-level=error");
  writeFileSync(join(folder, "index.html"), '<!doctype html><link rel="icon" href="data:,"><script type="module" src="portal.js"></script><body>');

  const server = await serve(folder);
  await page.goto(`${server.url}${archive.replace(".tar.gz", "/")}`);
  await mainJob(calculator);
  await page.goto(server.url);
  await mainJob(new Calculator(page.locator("iframe").contentFrame()));
  await expect(page).toHaveTitle(/^\d+$/);
  server.close();
  rmSync(folder, { recursive: true });
});
