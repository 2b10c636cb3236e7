import { execFileSync } from "node:child_process";
import { LINKS, weights } from "../../scripts/benchmarks/first-visit.js";
import { expect, test } from "./calculator.js";

// Another compiler gives another size, so the limit is held with the one that docs/performance.md names.
const isMeasuredCompiler = /^rustc 1\.95\.\d+ \([^)]*\)$/m.test(execFileSync("rustc", ["-V"], { encoding: "utf8" }));

for (const [view, link] of Object.entries(LINKS)) {
  test(`the first verdict in "${view}" needs one program, and at most 450 KB`, async ({ browser, site }) => {
    const files = await weights(browser, site, link);
    expect(Object.keys(files).filter((name) => name.endsWith(".wasm"))).toEqual(["app.wasm"]);
    if (isMeasuredCompiler) expect(Object.values(files).reduce((sum, size) => sum + size)).toBeLessThanOrEqual(450);
  });
}
