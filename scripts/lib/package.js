// Packs dist/. Usage: node package.js FOLDER
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

const folder = resolve(process.argv[2]);
const version = /^version = "(.+)"$/m.exec(readFileSync("Cargo.toml", "utf8"))?.[1];
const work = mkdtempSync(join(tmpdir(), "prepay-"));

/** @type {(into: string, files: Record<string, string>) => void} */
const gather = (into, files) => Object.entries(files).forEach(([name, source]) => cpSync(source, join(work, into, name), { recursive: true }));

const site = `prepay-site-${version}`;
gather(site, { ".": "dist", LICENSE: "LICENSE", "HOSTING.md": "docs/hosting.md" });
execFileSync("tar", ["-czf", join(folder, `${site}.tar.gz`), "-C", work, site]);

gather("embed", { site: "dist", "embed.js": "dist/embed.js", "embed.d.ts": "dist/embed.d.ts", LICENSE: "LICENSE", "README.md": "docs/embedding.md" });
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
