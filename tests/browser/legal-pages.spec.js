// The imprint and the privacy note, as the build makes them from the operator's details.
import { mkdirSync, writeFileSync } from "node:fs";
import { expect, test } from "@playwright/test";
import { legalPages } from "../../scripts/lib/legal-pages.js";

function pagesFor(text) {
  const folder = test.info().outputDir;
  mkdirSync(folder, { recursive: true });
  writeFileSync(`${folder}/operator.json`, typeof text === "string" ? text : JSON.stringify(text));
  return legalPages(`${folder}/operator.json`);
}

const OPERATOR = { name: "Bau & Spar <b>eG</b> $&", address: ["Hauptstraße 1", "12345 Beispiel"], email: "post@bank.example" };

test("both pages name the operator in every language, as text", async ({ page }) => {
  const pages = await pagesFor(`\ufeff${JSON.stringify(OPERATOR)}`);
  expect(Object.keys(pages)).toEqual(["imprint.html", "privacy.html"]);
  for (const html of Object.values(pages)) {
    await page.setContent(html);
    expect(await page.locator("address").allInnerTexts()).toEqual(Array(3).fill([OPERATOR.name, ...OPERATOR.address, OPERATOR.email].join("\n")));
    expect(html).not.toContain("<!-- operator -->");
  }
});

test("without an operator the pages say so, and half an entry stops the build", async () => {
  expect((await pagesFor({ name: "", address: [] }))["imprint.html"]).toContain("has not entered their details");
  await expect(pagesFor({ ...OPERATOR, address: [] })).rejects.toThrow('needs "address"');
  await expect(pagesFor({ ...OPERATOR, adress: "x" })).rejects.toThrow('"adress" is none of');
  await expect(pagesFor({ ...OPERATOR, phone: 123 })).rejects.toThrow("must be text");
  await expect(pagesFor('{"name": ')).rejects.toThrow("operator.json");
});
