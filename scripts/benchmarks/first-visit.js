// A link opened with an empty cache on a slow line: 1.6 Mbit/s, and 150 ms a round trip.
import { serve } from "../lib/serve.js";
import { median, short } from "./engines.js";

/** @type {import("./main.js").Part} */
export async function first(browser) {
  const site = await serve("dist", { gzip: true });
  /** @type {Record<string, number[]>} */
  const seconds = { value: [], robustness: [] };
  for (let run = 0; run < 3; run++) {
    const page = await browser.newPage({ locale: "de-DE", serviceWorkers: "block" });
    const session = await page.context().newCDPSession(page);
    await session.send("Network.enable");
    await session.send("Network.emulateNetworkConditions", { offline: false, latency: 150, downloadThroughput: 200_000, uploadThroughput: 90_000 });
    await page.goto(`${site.url}#v=1&amount=250000&rate=3.9&fix=15&paid_out=2024-03-15&initial=2&end`, { waitUntil: "commit" });
    for (const [query, times] of Object.entries(seconds)) {
      const done = await page.waitForFunction((query) => document.querySelector(`[data-query="${query}"][data-state="done"]`) && performance.now(), query);
      times.push(Number(await done.jsonValue()) / 1000);
    }
    await page.close();
  }
  site.close();
  return [{ "first answer, s": short(median(seconds.value)), "its range, s": short(median(seconds.robustness)) }];
}
