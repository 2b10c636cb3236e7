// The entry point of the hosted site.
import { boot } from "./boot.js";
import { assets, source } from "./hosted.js";
import { standalone } from "./standalone.js";

let isKept = false;

/** Called with the first result, so that storing the site does not compete with showing it. */
async function keepForOffline() {
  if (isKept) return;
  isKept = true;
  try {
    await navigator.serviceWorker.register(new URL("../../sw.js", assets), { updateViaCache: "none" });
  } catch {
    // Without HTTPS or storage, the site works while there is a network.
  }
}

boot(source, standalone("site", keepForOffline));
