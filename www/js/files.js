// Saves text as a file on the device.

/** @param {{ file_name: string, media_type: string, text: string }} file */
export function download({ file_name, media_type, text }) {
  const href = URL.createObjectURL(new Blob([text], { type: media_type }));
  Object.assign(document.createElement("a"), { href, download: file_name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
