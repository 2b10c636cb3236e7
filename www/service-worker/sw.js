// Keeps the site for offline use.
//
// A release's programs lie in a folder named after their contents, and a page names its folder, so
// a page can only ever load its own release. Those files come from the cache; all others come from
// the network while there is one.
import { EXTRAS, FILES, FOLDER } from "build:release";

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const PREFIX = `prepay ${worker.registration.scope} `;
const CACHE = PREFIX + FOLDER;
const PATIENCE_MS = 4000;

/** @type {(path: string) => string} */
const address = (path) => new URL(path, worker.registration.scope).href;

/** Fails as a whole, leaving the old release in charge, unless every file that the new one needs arrives. */
async function store() {
  const download = async (/** @type {string} */ path) => {
    const response = await fetch(address(path), { cache: path.startsWith(FOLDER) ? "default" : "no-cache" });
    if (!response.ok || !(await isFit(path, response))) throw new Error(`${path} is missing or of another release`);
    // A copy, because a response that was redirected cannot answer a navigation.
    return new Response(await response.blob(), { headers: { "Content-Type": response.headers.get("Content-Type") ?? "" } });
  };
  const responses = await Promise.all(FILES.map(download));
  const cache = await caches.open(CACHE);
  await Promise.all(responses.map((response, index) => cache.put(address(FILES[index]), response)));
  await Promise.allSettled(EXTRAS.map(async (path) => cache.put(address(path), await download(path))));
  await worker.skipWaiting();
}

/**
 * Whether a file may be kept with this release: a page must name its folder, and data must be whole.
 * @param {string} path
 * @param {Response} response
 * @returns {Promise<boolean>}
 */
async function isFit(path, response) {
  if (path === "market.json") return response.clone().json().then(() => true, () => false);
  return path !== "index.html" || (await response.clone().text()).includes(FOLDER);
}

/** The release before this one stays, for tabs that are still open on it. */
async function tidy() {
  const older = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(older.slice(0, -1).map((name) => caches.delete(name)));
  await worker.clients.claim();
}

/**
 * @param {Request} request
 * @param {string} path
 * @returns {Promise<Response>}
 */
async function newest(request, path) {
  const cache = await caches.open(CACHE);
  const kept = await cache.match(address(path));
  const fetched = fetch(request, { cache: "no-cache" }).then(async (response) => {
    if (response.ok && !response.redirected && (await isFit(path, response))) await cache.put(address(path), response.clone()).catch(() => {});
    return response.status < 500 ? response : (kept ?? response);
  });
  if (!kept) return fetched;
  return Promise.race([fetched.catch(() => kept), new Promise((resolve) => setTimeout(resolve, PATIENCE_MS, kept))]);
}

/** @type {Promise<Response> | undefined} The market data, asked for together with the page that is about to need it. */
let earlyMarket;

/** @type {typeof newest} The same, in one round trip for the page and its market data. */
function newestInOneTrip(request, path) {
  const early = path === "market.json" ? earlyMarket : undefined;
  if (early) earlyMarket = undefined;
  if (path === "index.html") (earlyMarket = newest(new Request(address("market.json")), "market.json")).catch(() => {});
  return early ?? newest(request, path);
}

worker.addEventListener("install", (event) => event.waitUntil(store()));
worker.addEventListener("activate", (event) => event.waitUntil(tidy()));
worker.addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method !== "GET" || !request.url.startsWith(worker.registration.scope)) return;
  const path = request.url.slice(worker.registration.scope.length).split(/[?#]/)[0] || "index.html";
  // Storage can fail at any time, and the site then works as it does without this worker.
  const respond = (/** @type {Promise<Response | undefined>} */ found) => event.respondWith(found.catch(() => undefined).then((response) => response ?? fetch(request)));
  if (path.startsWith("assets/")) respond(caches.match(address(path)));
  else if ([...FILES, ...EXTRAS].includes(path)) respond(newestInOneTrip(request, path));
});
