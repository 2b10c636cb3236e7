// How tall the page is on paper. A portal that prints cannot wait for its frame to say so then.

/** In pixels: a little less than an A4 or letter sheet leaves between its margins. */
const SHEET_WIDTH = 660;
/** Browsers break lines differently on paper. */
const ROOM = 1.03;

/** Lays out a copy, so that nothing moves under the user's hands. */
export function printedHeight() {
  const frame = document.createElement("iframe");
  frame.style.cssText = `position: fixed; visibility: hidden; width: ${Math.min(innerWidth, SHEET_WIDTH)}px; height: 100000px; border: 0`;
  document.documentElement.append(frame);
  try {
    const { document: copy, CSSStyleSheet } = /** @type {typeof window} */ (frame.contentWindow);
    const [sheet, rules] = [new CSSStyleSheet(), [...document.styleSheets].flatMap(({ cssRules }) => [...cssRules])];
    sheet.replaceSync(rules.map(({ cssText }) => cssText.replace(/^@media print/, "@media all")).join("\n"));
    copy.adoptedStyleSheets = [sheet];
    copy.documentElement.className = document.documentElement.className;
    copy.documentElement.style.cssText = document.documentElement.style.cssText;
    copy.body = copy.importNode(document.body, true);
    // Without a doctype, it would fill its frame.
    copy.body.style.height = "fit-content";
    return Math.ceil(ROOM * copy.body.getBoundingClientRect().height);
  } finally {
    frame.remove();
  }
}
