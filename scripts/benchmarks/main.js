// Runs the named benchmarks, or all, and prints a table for each.
import { cpus } from "node:os";
import { chromium } from "@playwright/test";
import { serve } from "../lib/serve.js";
import { book } from "./book.js";
import { first } from "./first-visit.js";
import * as page from "./page.js";
import * as rights from "./rights.js";
import * as simulation from "./simulation.js";

/** @typedef {(browser: import("@playwright/test").Browser, url: string) => Promise<object[]>} Part */

/** @type {Record<string, Part>} */
const parts = { ...page, ...simulation, first, ...rights, book };
const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts);
if (!names.every((name) => name in parts)) {
  console.error(`prepay: the benchmarks are ${Object.keys(parts).join(", ")}`);
  process.exit(2);
}

const site = await serve("dist");
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
console.log(`${cpus().length} x ${cpus()[0].model}, Chromium ${browser.version()}`);
for (const name of names) {
  console.log(`\n${name}`);
  console.table(await parts[name](browser, site.url));
  await Promise.all(browser.contexts().map((context) => context.close()));
}
await browser.close();
site.close();
