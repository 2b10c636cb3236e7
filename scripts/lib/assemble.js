// Makes dist/ from Trunk's output and www/.
import { createHash } from "node:crypto";
import { cp, mkdir, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { promisify } from "node:util";
import { brotliCompress } from "node:zlib";
import { bundle, fingerprint, VERSION } from "./bundle.js";
import { legalPages } from "./legal-pages.js";
import { notices } from "./notices.js";
import { optimise } from "./optimise.js";
import { withWelcome } from "./welcome.js";

/** Nothing may be loaded from, or sent to, anywhere else. */
const POLICY = "default-src 'none'; base-uri 'none'; form-action 'none'";
const SITE_POLICY = `${POLICY}; script-src 'self' 'wasm-unsafe-eval'; style-src 'self'; img-src 'self'; connect-src 'self'; worker-src 'self'; manifest-src 'self'`;

const [app, worker] = await Promise.all([optimise("target/trunk/app_bg.wasm", "size"), optimise("target/trunk/worker_bg.wasm", "speed")]);
const script = (/** @type {string} */ name) => bundle(`www/js/${name}`, { glue: "target/trunk" });
const [template, snapshot, icon] = await Promise.all(["target/trunk/index.html", process.env.PREPAY_SNAPSHOT || "data/market.json", "www/icon.svg"].map((file) => readFile(file, "utf8")));
const style = await bundle("www/css/style.css");
const licences = notices();

/** @type {Record<string, string | Buffer>} What the entry script loads. */
const programs = { "app.wasm": app, "worker.wasm": worker, "worker.js": await script("worker.js") };
for (const name of await readdir("www/i18n")) {
  programs[name] = JSON.stringify(JSON.parse(await readFile(`www/i18n/${name}`, "utf8")));
}
const assets = { ...programs, "welcome.js": await script("welcome.js"), "site.js": await script("site.js"), "framed.js": await script("framed.js"), "style.css": style, "icon.svg": icon };
// One folder for each release, so that no cache can pair one release's page with another's worker.
const folder = `assets/${fingerprint([template, ...Object.values(assets)])}`;

/** @type {(policy: string, head: string[], options?: { tail?: string, isEmbedded?: boolean }) => string} */
const page = (policy, head, { tail = "", isEmbedded = false } = {}) =>
  withWelcome(template, { isEmbedded }).replace(/\s*<link data-trunk[^>]*>/g, "").replace("<!-- files -->", () => [`<meta http-equiv="Content-Security-Policy" content="${policy}" />`, ...head].join("\n    ")).replace("</body>", () => `${tail}</body>`);

const links = (/** @type {string} */ entry) => [
  `<link rel="icon" href="${folder}/icon.svg" type="image/svg+xml" />`,
  `<link rel="stylesheet" href="${folder}/style.css" />`,
  // Without `crossorigin`, or WebKit downloads it twice. hosted.js fetches it in the same mode.
  `<link rel="preload" href="${folder}/app.wasm" as="fetch" />`,
  `<script defer src="${folder}/${entry}"></script>`,
];
const installable = ['<link rel="manifest" href="manifest.webmanifest" />', '<link rel="apple-touch-icon" href="icon-192.png" />'];

/** @returns {Promise<string>} */
async function singleFile() {
  const code = await script("single-file.js");
  const base64 = (/** @type {string | Buffer} */ content) => Buffer.from(content).toString("base64");
  const hash = (/** @type {string} */ text) => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
  const files = Object.entries({ ...programs, "market.json": snapshot }).map(([name, content]) => [name, base64(content)]);
  return page(
    `${POLICY}; script-src ${hash(code)} ${hash(assets["welcome.js"])} 'wasm-unsafe-eval'; style-src ${hash(style)}; img-src data:; worker-src blob:`,
    [`<link rel="icon" href="data:image/svg+xml;base64,${base64(icon)}" />`, `<style>${style}</style>`, `<script>${assets["welcome.js"]}</script>`],
    { tail: `<script type="application/json" id="files">${JSON.stringify(Object.fromEntries(files))}</script><script>${code}</script><template id="licences">${licences.replaceAll("&", "&amp;").replaceAll("<", "&lt;")}</template>` },
  );
}

const offline = {
  ...Object.fromEntries(Object.entries(assets).map(([name, content]) => [`${folder}/${name}`, content])),
  "index.html": page(SITE_POLICY, [`<script src="${folder}/welcome.js"></script>`, ...links("site.js"), ...installable]),
  "market.json": snapshot,
};
// Only a release's own folder gets Brotli copies. Other files may be replaced, and their copies would then be stale.
const compressed = Object.entries(assets).map(async ([name, content]) => [`${folder}/${name}.br`, await promisify(brotliCompress)(content)]);
/** @type {Record<string, string | Buffer>} */
const site = {
  ...offline,
  ...Object.fromEntries(await Promise.all(compressed)),
  "embed.html": page(SITE_POLICY, links("framed.js"), { isEmbedded: true }).replace("<html ", '<html class="embed" '),
  "embed.js": await bundle("www/js/embed.js"),
  "sw.js": await bundle("www/service-worker/sw.js", { release: { FOLDER: folder, FILES: Object.keys(offline), EXTRAS: await readdir("www/static") } }),
  "prepay-offline.html": await singleFile(),
  "version.txt": `${VERSION}\n`,
  "THIRD-PARTY-NOTICES.txt": licences,
  ...(await legalPages()),
};

await rm("dist", { recursive: true, force: true });
await cp("www/static", "dist", { recursive: true });
for (const [path, content] of Object.entries(site)) {
  await mkdir(dirname(`dist/${path}`), { recursive: true });
  await writeFile(`dist/${path}`, content);
}
console.log("prepay: the site is in dist/");
