/**
 * The loops that choose training and test rows, and the statistics that turn runs into a result.
 *
 * @module
 */
export { loops } from "./loops/loops.ts";
export { formatFigure, formatInterval, formatP } from "./verdict/figures.ts";
export type { JudgeInput } from "./verdict/input.ts";
export { judge } from "./verdict/judge.ts";
export type * from "./result.ts";
