import { readdirSync, readFileSync } from "node:fs";
import { get } from "node:http";
import { buffer } from "node:stream/consumers";
import { brotliDecompressSync, gunzipSync } from "node:zlib";
import { LINKS, weights } from "../../scripts/benchmarks/first-visit.js";
import { serve } from "../../scripts/lib/serve.js";
import { expect, loan, test } from "./calculator.js";

for (const [view, link] of Object.entries(LINKS)) {
  test(`the first verdict in "${view}" needs one program`, async ({ browser, site }) => {
    const files = await weights(browser, site, link);
    expect(Object.keys(files).filter((name) => name.endsWith(".wasm"))).toEqual(["app.wasm"]);
  });
}

test.describe("a server that compresses", () => {
  const folder = () => `assets/${readdirSync("dist/assets")[0]}`;
  let server;
  test.beforeEach(async () => (server = await serve("dist", { isTuned: true })));
  test.afterEach(() => server.close());

  test("has a Brotli copy of each of the release's files", () => {
    const names = readdirSync(`dist/${folder()}`).filter((name) => !name.endsWith(".br"));
    expect(names).toContain("app.wasm");
    for (const file of names.map((name) => `dist/${folder()}/${name}`)) {
      expect(brotliDecompressSync(readFileSync(`${file}.br`)).equals(readFileSync(file)), file).toBe(true);
    }
  });

  test("sends the best encoding that the browser takes", async () => {
    const decode = { br: brotliDecompressSync, gzip: gunzipSync, undefined: (body) => body };
    const program = `${folder()}/app.wasm`;
    const cases = [[program, "gzip, deflate, br", "br"], [program, "gzip, br;q=0", "gzip"], [program, "", undefined], ["market.json", "br, gzip", "gzip"]];
    for (const [path, accepted, encoding] of cases) {
      const response = await new Promise((resolve) => get(server.url + path, { headers: { "Accept-Encoding": accepted } }, resolve));
      expect([response.headers["content-encoding"], response.headers.vary]).toEqual([encoding, "Accept-Encoding"]);
      expect(decode[encoding](await buffer(response)).equals(readFileSync(`dist/${path}`))).toBe(true);
    }
  });

  test("gives a page that works", async ({ calculator, page }) => {
    const program = page.waitForResponse("**/app.wasm");
    await page.goto(server.url);
    expect(await (await program).headerValue("content-encoding")).toBe("br");
    await calculator.agreesWith({ loan: loan() });
  });
});
