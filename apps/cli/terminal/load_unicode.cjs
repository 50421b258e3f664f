// These libraries build an Intl.Segmenter and large regular expressions as they load, which most
// commands can do without. Printing is synchronous, so it cannot `await import()`.

/** @returns {typeof import("string-width").default} */
exports.stringWidth = () => require("string-width").default;

/** @returns {typeof import("wrap-ansi").default} */
exports.wrapAnsi = () => require("wrap-ansi").default;
