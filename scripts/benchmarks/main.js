// Runs the named benchmarks, or all, and prints a table for each.
import { existsSync, readFileSync } from "node:fs";
import { cpus } from "node:os";
import { chromium } from "@playwright/test";
import { serve } from "../lib/serve.js";
import * as abroad from "./abroad.js";
import { book } from "./book.js";
import { download, first, returning } from "./first-visit.js";
import * as page from "./page.js";
import * as rights from "./rights.js";
import * as simulation from "./simulation.js";

/** @typedef {(browser: import("@playwright/test").Browser, url: string) => Promise<object[]>} Part */

/** @type {Record<string, Part>} */
const parts = { ...page, ...abroad, download, first, returning, ...simulation, ...rights, book };
const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts);
if (!names.every((name) => name in parts)) {
  console.error(`prepay: the benchmarks are ${Object.keys(parts).join(", ")}`);
  process.exit(2);
}

/** On a virtual Linux machine: the time that it has worked, and that its host has kept it waiting. */
function ticks() {
  const [user, nice, system, , , , , stolen] = existsSync("/proc/stat") ? readFileSync("/proc/stat", "utf8").split(/\s+/, 9).slice(1).map(Number) : [];
  return { worked: user + nice + system, stolen };
}

const site = await serve("dist");
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
console.log(`${cpus().length} x ${cpus()[0].model}, Chromium ${browser.version()}`);
for (const name of names) {
  console.log(`\n${name}`);
  const before = ticks();
  console.table(await parts[name](browser, site.url));
  const after = ticks();
  const stolen = (after.stolen - before.stolen) / (after.worked - before.worked);
  if (stolen) console.log(`The host kept this machine waiting for ${Math.round(100 * stolen)} % of the time that it worked.`);
  await Promise.all(browser.contexts().map((context) => context.close()));
}
await browser.close();
site.close();
