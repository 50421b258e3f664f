// kernel/kernel.ts declares these exports.
export { collectTied, sortTied } from "./sort.ts";
export { drawParts } from "./split.ts";
