export * from "./layout.ts";
export { addToScores, gradients, softmax, totalError } from "./gradients.ts";
export { addHistogram, histogram, subtractHistogram } from "./histogram.ts";
export { drawRows, gatherSides, partition } from "./partition.ts";
export { findSplits } from "./split.ts";
