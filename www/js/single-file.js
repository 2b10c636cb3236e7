// The entry point of prepay-offline.html, which holds the program's files in Base64.
import { boot } from "./boot.js";
import { standalone } from "./standalone.js";

/** @type {Record<string, string>} */
const files = JSON.parse(document.getElementById("files")?.textContent ?? "{}");

/** @type {(name: string) => Promise<Response>} */
async function asset(name) {
  const text = atob(files[name]);
  return new Response(new Uint8Array(text.length).map((_, index) => text.charCodeAt(index)));
}

boot(
  {
    asset,
    snapshot: async () => (await asset("market.json")).text(),
    workerScript: async () => URL.createObjectURL(new Blob([await (await asset("worker.js")).text()], { type: "text/javascript" })),
  },
  standalone("file"),
);
