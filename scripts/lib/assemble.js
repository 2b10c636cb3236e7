// Makes dist/ from Trunk's output and www/.
import { copyFile, mkdir, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { bundle, fingerprint, optimise } from "./bundle.js";

const [app, worker] = await Promise.all([optimise("target/trunk/app_bg.wasm", "-Oz"), optimise("target/trunk/worker_bg.wasm", "-O3")]);

/** @type {Record<string, string | Buffer>} */
const assets = {
  "app.wasm": app,
  "worker.wasm": worker,
  "site.js": await bundle("www/js/site.js"),
  "worker.js": await bundle("www/js/worker.js"),
  "style.css": await bundle("www/css/style.css"),
  "icon.svg": await readFile("www/icon.svg"),
};
for (const name of await readdir("www/i18n")) {
  assets[name] = JSON.stringify(JSON.parse(await readFile(`www/i18n/${name}`, "utf8")));
}

// One folder for each release, so that no cache can pair one release's page with another's worker.
const folder = `assets/${fingerprint(Object.values(assets))}`;
await rm("dist", { recursive: true, force: true });
await mkdir(`dist/${folder}`, { recursive: true });
for (const [name, content] of Object.entries(assets)) await writeFile(`dist/${folder}/${name}`, content);
await writeFile("dist/index.html", (await readFile("target/trunk/index.html", "utf8")).replaceAll("ASSETS", folder));
await copyFile("data/market.json", "dist/market.json");
console.log("prepay: the site is in dist/");
