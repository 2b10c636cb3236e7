// Packs dist/. Usage: node package.js FOLDER
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { VERSION as version } from "./bundle.js";

const folder = resolve(process.argv[2]);
const work = mkdtempSync(join(tmpdir(), "prepay-"));

/** @type {(into: string, files: Record<string, string>) => void} */
const gather = (into, files) => Object.entries(files).forEach(([name, source]) => cpSync(source, join(work, into, name), { recursive: true }));

/** @type {(into: string, name: string, page: string) => void} Adds the manual, with one of its pages at the top. */
function addManual(into, name, page) {
  gather(into, { docs: "docs", "examples/portal": "examples/portal", LICENSE: "LICENSE" });
  writeFileSync(join(work, into, name), readFileSync(page, "utf8").replace(/\]\((?=[\w-]+\.md)/g, "](docs/"));
}

const site = `prepay-site-${version}`;
gather(site, { ".": "dist" });
addManual(site, "HOSTING.md", "docs/hosting.md");
execFileSync("tar", ["-czf", join(folder, `${site}.tar.gz`), "-C", work, site]);

const atTop = ["embed.js", "embed.d.ts", "request.schema.json", "answer.schema.json", "THIRD-PARTY-NOTICES.txt"];
gather("embed", { site: "dist", ...Object.fromEntries(atTop.map((name) => [name, `dist/${name}`])) });
addManual("embed", "README.md", "docs/embedding.md");
const manifest = {
  name: "prepay-embed",
  version,
  description: "<prepay-calculator>: what the right to repay a mortgage early is worth",
  license: "MIT",
  main: "embed.js",
  types: "embed.d.ts",
  sideEffects: true,
};
writeFileSync(join(work, "embed/package.json"), JSON.stringify(manifest, null, 2));
execFileSync("npm", ["pack", "--silent", "--pack-destination", folder], { cwd: join(work, "embed") });

rmSync(work, { recursive: true });
console.log(`prepay: wrote ${site}.tar.gz and prepay-embed-${version}.tgz to ${folder}`);
