// Text as it may stand in HTML.

/** @type {(text: string) => string} */
export const escape = (text) => text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
