// `fit` is synchronous, so it cannot `await import()`. This keeps ml-matrix out of the start of
// every thread that has no PCA to fit, and a bundler still sees and includes it.

/** @type {() => typeof import("ml-matrix")} */
module.exports = () => require("ml-matrix");
