// Keeps the field being typed in where it is, while the answer above it grows or shrinks.

const FIELD_HEIGHT = 48;

/** @returns {number | undefined} How far the field being typed in lies below the top of this window. */
const fieldTop = () => (document.activeElement?.matches("input, select") ? document.activeElement.getBoundingClientRect().top : undefined);

/**
 * Holds something at the height on the screen at which it was last noted.
 * @param {() => number | undefined} measure That height.
 * @param {() => Element} scroller What scrolls it.
 */
function anchor(measure, scroller) {
  /** @type {number | undefined} */
  let top;
  let measuredAt = scroller().scrollTop;
  const note = () => void ([top, measuredAt] = [measure(), scroller().scrollTop]);
  return {
    note,
    // The event for a correction comes a frame late, when the answer may have moved the field again.
    noteScroll: () => scroller().scrollTop === measuredAt || note(),
    restore() {
      const moved = (measure() ?? NaN) - (top ?? NaN);
      // Whoever has scrolled away from the field is looking at something else.
      if (moved && Number(top) > -FIELD_HEIGHT && Number(top) < innerHeight) scroller().scrollBy({ top: moved, behavior: "instant" });
      note();
    },
  };
}

/** @returns {Element} */
const wholePage = () => document.scrollingElement ?? document.documentElement;

/** @param {() => void} listener Called whenever the field may have moved. */
function onMove(listener) {
  new ResizeObserver(listener).observe(document.body);
  // A keystroke can change the answer at once. The browser would then scroll the caret to the window's edge before the next frame.
  addEventListener("input", listener);
}

/** For a page that has the window to itself. */
export function holdStill() {
  const { note, noteScroll, restore } = anchor(fieldTop, wholePage);
  for (const type of ["focusin", "focusout", "resize"]) addEventListener(type, note);
  addEventListener("scroll", noteScroll, { passive: true });
  onMove(restore);
}

/**
 * @typedef {object} Layout What a frame tells the element around it, since only that can scroll.
 * @property {number} height The height of its content.
 * @property {number} [field] How far down that content the field being typed in lies.
 * @property {boolean} [isNewField]
 */

/** @param {(layout: Layout) => void} send For a page in a frame. */
export function reportLayout(send) {
  const layout = () => {
    const top = document.hasFocus() ? fieldTop() : undefined;
    return { height: Math.ceil(document.body.getBoundingClientRect().height), field: top === undefined ? top : top + scrollY };
  };
  for (const type of ["focusin", "focusout"]) addEventListener(type, () => send({ ...layout(), isNewField: true }));
  onMove(() => send(layout()));
}

/** @type {(element: Element) => Element} The nearest box around an element that scrolls, across shadow roots. */
function scrollerOf(element) {
  const outer = element.assignedSlot ?? element.parentElement ?? /** @type {ShadowRoot | null} */ (element.parentNode)?.host;
  if (!outer || outer === document.documentElement) return wholePage();
  const isPage = outer === document.body && getComputedStyle(document.documentElement).overflowY === "visible";
  return !isPage && /auto|scroll/.test(getComputedStyle(outer).overflowY) && outer.scrollHeight > outer.clientHeight ? outer : scrollerOf(outer);
}

/**
 * For the element around a frame.
 * @param {HTMLIFrameElement} frame
 * @returns {(layout: Layout) => void} Fits the frame to its content, and holds its field still.
 */
export function followLayout(frame) {
  /** @type {number | undefined} */
  let field;
  const measure = () => (field === undefined ? field : frame.getBoundingClientRect().top + field);
  const { note, noteScroll, restore } = anchor(measure, () => scrollerOf(frame));
  const onScroll = () => (frame.isConnected ? field === undefined || noteScroll() : removeEventListener("scroll", onScroll, true));
  addEventListener("scroll", onScroll, { capture: true, passive: true });
  return (layout) => {
    frame.style.height = `${Number(layout.height)}px`;
    field = layout.field;
    (layout.isNewField ? note : restore)();
  };
}
