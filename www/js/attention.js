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
  const restore = () => {
    const moved = (measure() ?? NaN) - (top ?? NaN);
    if (moved) scrollBy(0, moved);
    note();
  };
  new ResizeObserver(restore).observe(document.body);
  // A keystroke can change the answer at once. The browser would then scroll the caret to the window's edge before the next frame.
  addEventListener("input", restore);
}
