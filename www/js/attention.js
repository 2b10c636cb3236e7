// The focus, and what screen readers are told.
import { settled } from "./timing.js";

const PAUSE_MS = 800;
const NEWS = ".answer:not([inert]) :is(.headline, .figure), .blocked p, .complaint, .outcome";

/** @param {string} id */
export function reveal(id) {
  // The element may be in a view that is only about to be built.
  setTimeout(() => {
    const element = document.getElementById(id);
    for (let around = element?.closest("details"); around; around = around.parentElement?.closest("details")) {
      around.open = true;
    }
    element?.focus();
  });
}

/** Keeps the field being typed in where it is, while the answer above it grows or shrinks. */
export function holdStill() {
  /** @type {number | undefined} */
  let top;
  const measure = () => (document.activeElement?.matches("input, select") ? document.activeElement.getBoundingClientRect().top : undefined);
  let measuredAt = scrollY;
  const note = () => ([top, measuredAt] = [measure(), scrollY]);
  for (const type of ["focusin", "focusout", "resize"]) addEventListener(type, note);
  // The event for a correction comes a frame late, when the answer may have moved the field again.
  addEventListener("scroll", () => scrollY === measuredAt || note(), { passive: true });
  new ResizeObserver(() => {
    const moved = (measure() ?? NaN) - (top ?? NaN);
    if (moved) scrollBy(0, moved);
    note();
  }).observe(document.body);
}

/** @type {string[]} */
let told = [];

/** Once typing and computing have paused, reads out each result or complaint that is new. */
export const announce = /** @type {() => void} */ (
  settled(PAUSE_MS, () => {
    const announcer = document.getElementById("announcer");
    if (!announcer || document.querySelector('[data-state="running"]')) return;
    const shown = [...new Set([...document.querySelectorAll(NEWS)].map((element) => /** @type {HTMLElement} */ (element).innerText))];
    const fresh = shown.filter((text) => text && !told.includes(text));
    told = shown;
    if (fresh.length) announcer.textContent = fresh.join(" ");
  })
);
