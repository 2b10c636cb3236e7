// Files, the clipboard and paper: in and out of the page.

/** Well over the limit for a request, so that a file cut off here is refused as too large. */
const MOST_FILE_BYTES = 4 << 20;

/**
 * @param {HTMLInputElement} input
 * @param {(files: Uint8Array[]) => void} done Gets no bytes for a file that cannot be read.
 */
export async function readFiles(input, done) {
  const read = (/** @type {File} */ file) => file.slice(0, MOST_FILE_BYTES).arrayBuffer().catch(() => new ArrayBuffer(0));
  const files = await Promise.all(Array.from(input.files ?? [], read));
  // So that the same file can be chosen again once it is mended.
  input.value = "";
  if (files.length) done(files.map((bytes) => new Uint8Array(bytes)));
}

/** @param {{ file_name: string, media_type: string, text: string }} file */
export function download({ file_name, media_type, text }) {
  const href = URL.createObjectURL(new Blob([text], { type: media_type }));
  Object.assign(document.createElement("a"), { href, download: file_name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * @param {string} text
 * @param {(worked: boolean) => void} done
 */
export async function copy(text, done) {
  try {
    await navigator.clipboard.writeText(text);
    done(true);
  } catch {
    // A portal's frame, or a site without HTTPS, has only the older way.
    const fill = (/** @type {ClipboardEvent} */ event) => {
      event.clipboardData?.setData("text/plain", text);
      event.preventDefault();
    };
    document.addEventListener("copy", fill);
    const worked = document.execCommand("copy");
    document.removeEventListener("copy", fill);
    done(worked);
  }
}

/** @param {string} [id] An element that is to be printed on its own. */
export function print(id) {
  const clear = () => document.getElementById("print-alone")?.remove();
  clear();
  const alone = id && document.getElementById(id);
  if (alone) {
    document.body.append(Object.assign(alone.cloneNode(true), { id: "print-alone" }));
    // Some browsers lay out the pages only after `afterprint`, so this waits for the user's return.
    for (const type of ["pointerdown", "keydown"]) addEventListener(type, clear, { once: true });
  }
  window.print();
}
