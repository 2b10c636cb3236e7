// Gives the embed's frame the portal's colours, font and corners.

const THEMES = ["light", "dark", "auto"];

/** An attribute, the style sheet's variable for it, and a property that takes the same values. */
const LOOK = [
  ["accent_color", "--accent", "color"],
  ["background_color", "--background", "color"],
  ["surface_color", "--surface", "color"],
  ["text_color", "--text", "color"],
  ["font", "--font", "font-family"],
  ["radius", "--radius", "border-top-left-radius"],
];

/**
 * @param {Record<string, string | undefined>} look The element's attributes.
 * @returns {import("./frame.js").Fault[]} A fault for each that had to be ignored.
 */
export function dress(look) {
  const [root, theme] = [document.documentElement, look.theme || "light"];
  const faults = THEMES.includes(theme) ? [] : [{ field: "theme", message: `theme is ignored, since it takes ${THEMES.join(", ")}` }];
  root.dataset.theme = THEMES.includes(theme) ? theme : "light";
  for (const [attribute, variable, property] of LOOK) {
    const [field, value] = [attribute.replace("_", "-"), (look[attribute] ?? "").replace(/^\d+$/, "$&px")];
    const isValid = CSS.supports(property, value);
    root.style.setProperty(variable, isValid ? value : "");
    if (value && !isValid) faults.push({ field, message: `${field} is ignored, since it is no value of the CSS property ${property}` });
  }
  return faults;
}
