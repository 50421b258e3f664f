/**
 * The loops that choose training and test rows, and the statistics that turn runs into a result.
 *
 * @module
 */
export { checkSplit } from "./loops/check_split.ts";
export { emptyPart } from "./loops/errors.ts";
export { type Groups, groupsOf } from "./loops/groups.ts";
export { loops } from "./loops/loops.ts";
export { randomSplit } from "./loops/spark_split.ts";
export { timeSplit } from "./loops/time_split.ts";
export { timeValues } from "./loops/time/time_values.ts";
export { describeChoices } from "./verdict/choices.ts";
export { formatFigure, formatInterval, formatTest } from "./verdict/figures.ts";
export { judgedMetrics, type JudgeInput, metricTitle } from "./verdict/input.ts";
export { judge, rankModels } from "./verdict/judge.ts";
export { isLeak, LEAK_CODES } from "./verdict/leak_codes.ts";
export type * from "./result.ts";
