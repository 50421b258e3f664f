import { type Random, shuffle } from "@perspec/random";
import { gather, type Numbers, rowsWhere } from "@perspec/table";
import type { LeakContext } from "../input.ts";
import type { Variable } from "../variables.ts";
import { type Learner, predictByForest, type ProbeData } from "./forest.ts";

const FOLDS = 3;
/** The probe never sees more rows, so its cost does not grow with the data. */
export const PROBE_ROWS = 2400;

/** These variables, with the labels of the rows that they were read on. */
export function probeData(
  { labels, classCount }: LeakContext,
  variables: readonly Variable[],
  rows: Uint32Array,
): ProbeData {
  return { variables, labels: gather(labels, rows), classCount };
}

/** A fold for each row, drawn so that rows with the same unit share it. */
export function drawFolds(units: Numbers, random: Random): Uint8Array {
  const distinct = shuffle([...new Set(units)], random);
  const folds = new Map(distinct.map((unit, i) => [unit, i % FOLDS]));
  return Uint8Array.from(units, (unit) => folds.get(unit)!);
}

/** Folds as the experiment's loop would draw them: of single rows, or of its groups. */
export function loopFolds(
  { loopGroups }: LeakContext,
  rows: Uint32Array,
  random: Random,
): Uint8Array {
  return drawFolds(loopGroups ? gather(loopGroups, rows) : rows, random);
}

/** Each row's class probabilities, from a model fitted on the other folds. */
export function crossValidate(
  data: ProbeData,
  folds: Uint8Array,
  random: Random,
  learner: Learner = predictByForest,
): Float64Array {
  const output = new Float64Array(folds.length * data.classCount);
  for (let fold = 0; fold < FOLDS; fold++) {
    const train = rowsWhere(folds.length, (row) => folds[row] !== fold);
    learner(data, train, rowsWhere(folds.length, (row) => folds[row] === fold), output, random);
  }
  return output;
}
