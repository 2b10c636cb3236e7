// How each saved loan stood when the user last looked; see docs/formats.md. Losing this loses no loan.

const KEY = "prepay.looks";
const FORMAT = 1;

/** @typedef {{ on: string }} Look A day, and the figures of `Look` in src/ui/host.rs. */

/**
 * Changes the stored looks, by their loans' links. What a newer release has stored stays as it is.
 * @param {(looks: Record<string, Look[]>) => Record<string, Look[]>} change
 */
function update(change) {
  try {
    const { format, looks } = JSON.parse(localStorage.getItem(KEY) ?? `{ "format": ${FORMAT}, "looks": {} }`);
    if (format !== FORMAT) return;
    const changed = change(looks);
    if (Object.keys(changed).length) localStorage.setItem(KEY, JSON.stringify({ format, looks: changed }));
    else localStorage.removeItem(KEY);
  } catch {
    // Storage is blocked or damaged, so the page cannot say what has changed.
  }
}

/**
 * Stores today's look, and gives the last from an earlier day. That one is kept too, so that a reload says the same.
 * @param {string} link
 * @param {Look} look
 * @returns {Look | undefined}
 */
export function noteLook(link, look) {
  let earlier;
  update((looks) => {
    earlier = looks[link]?.findLast(({ on }) => on < look.on);
    return { ...looks, [link]: earlier ? [earlier, look] : [look] };
  });
  return earlier;
}

/** @param {string[]} links Those of the loans that are still saved. */
export function keepLooksAt(links) {
  update((looks) => Object.fromEntries(Object.entries(looks).filter(([link]) => links.includes(link))));
}
