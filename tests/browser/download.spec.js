import { LINKS, weights } from "../../scripts/benchmarks/first-visit.js";
import { expect, test } from "./calculator.js";

for (const [view, link] of Object.entries(LINKS)) {
  test(`the first verdict in "${view}" needs at most 450 KB`, async ({ browser, site }) => {
    const files = await weights(browser, site, link);
    expect(Object.keys(files)).toContain("app.wasm");
    expect(Object.values(files).reduce((sum, size) => sum + size)).toBeLessThanOrEqual(450);
  });
}
