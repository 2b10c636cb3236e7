// Keeps what the user is looking at in its place.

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
