import { counted, defineWarning, type Warning } from "@perspec/diagnostics";
import type { Random } from "@perspec/random";
import { gather, type Numbers, rowRange, rowsWhere } from "@perspec/table";
import type { InnerSplit, StructuredRows } from "./structure.ts";
import { timeSplits } from "./time_windows.ts";
import {
  dealFolds,
  drawFraction,
  findUnits,
  firstRows,
  groupLabels,
  type Groups,
} from "./units.ts";

export interface SplitOptions {
  /** Default: a generator that depends only on the run's seed. */
  readonly random?: Random;
}

export interface FoldOptions extends SplitOptions {
  /** A class's only row or group is never held out, so that every fold can learn that class. */
  readonly keepClasses?: boolean;
  /** With times: the share of the rows, the earliest, that is never held out. Default: one window. */
  readonly initialShare?: number;
  /**
   * A number from 0 to 1 for each row. Without groups or times, it alone chooses the row's fold, as in
   * Spark.
   */
  readonly draws?: Numbers;
}

export interface ValidationOptions extends SplitOptions {
  /** The share to hold out. Default: 0.1 or, with groups, 30 of them, but from 0.1 to 0.3. */
  readonly fraction?: number;
}

/** The share that is held out by default. */
export const VALIDATION_FRACTION = 0.1;
/** A group counts as one observation, and a loss on fewer than these is too noisy to stop by. */
const VALIDATION_GROUPS = { count: 30, maxFraction: 0.3 };

type Setting = Required<SplitOptions> & { warn(warning: Warning): void };

const fewerFolds = defineWarning<{ subject: "group" | "time"; asked: number; folds: number }>(
  "inner-folds-reduced",
  ({ subject, asked, folds }) =>
    `The training rows have too few ${subject}s for ${asked} inner folds, so ${
      counted(folds, "fold")
    } ${folds === 1 ? "is" : "are"} used, and what is chosen on them is less certain. Train on ` +
    `more ${subject}s, or ask for fewer folds.`,
);

const splitAtRandom = defineWarning<{ subject: "group" | "time" }>(
  "inner-split-random",
  ({ subject }) =>
    `The training rows have too few ${subject}s to hold any out, so the validation rows are drawn ` +
    `at random. They then resemble the training rows, which favours a model that overfits. Train ` +
    `on more ${subject}s${subject === "time" ? ", or lower gap" : ""}.`,
);

function unitLabels(units: Groups, labels?: Numbers): Int32Array {
  return labels ? groupLabels(units, labels) : new Int32Array(units.count);
}

/** A split for each fold that has rows. Training rows are listed when they are asked for. */
function splitsByFold({ ofRow }: Groups, unitFolds: Int32Array, count: number): InnerSplit[] {
  const folds = gather(unitFolds, ofRow);
  return Array.from({ length: count }, (_, fold) => ({
    validation: rowsWhere(folds.length, (row) => folds[row] === fold),
    get train() {
      return rowsWhere(folds.length, (row) => folds[row] !== fold);
    },
  })).filter(({ validation }) => validation.length > 0 && validation.length < folds.length);
}

/** Splits by time or else by group. Where that gives nothing, it splits the rows, with a warning. */
function splitRows(
  rows: StructuredRows,
  asked: number,
  warn: Setting["warn"],
  by: {
    time(times: Numbers): InnerSplit[];
    units(units: Groups, areGroups: boolean): InnerSplit[];
  },
): InnerSplit[] {
  const { sources, groups, times } = rows;
  if (times || groups) {
    const splits = times ? by.time(times) : by.units(findUnits(groups!), true);
    const [subject, folds] = [times ? "time" as const : "group" as const, splits.length];
    if (folds < asked) {
      warn(folds > 0 ? fewerFolds({ subject, asked, folds }) : splitAtRandom({ subject }));
    }
    if (folds > 0) return splits;
  }
  return by.units(findUnits(sources), false);
}

/** At most `count` folds. With times they are growing windows, the latest first. */
export function drawFolds(
  rows: StructuredRows,
  count: number,
  { random, warn, keepClasses, initialShare, draws }: FoldOptions & Setting,
): InnerSplit[] {
  const windowSize = (all: number): number =>
    Math.floor(initialShare === undefined ? all / (count + 1) : all * (1 - initialShare) / count);
  return splitRows(rows, count, warn, {
    time: (times) => timeSplits({ ...rows, times }, count, windowSize),
    units(units, areGroups) {
      const folds = draws && !areGroups
        ? Int32Array.from(firstRows(units), (row) => draws[row] * count)
        : dealFolds(unitLabels(units, rows.labels), count, random, keepClasses);
      return splitsByFold(units, folds, count);
    },
  });
}

/**
 * Holds out the latest rows, or else a fraction of each class's groups or rows, but never the last
 * of a class. With very few rows, `validation` is empty.
 */
export function drawValidation(
  rows: StructuredRows,
  { fraction: given, random, warn }: ValidationOptions & Setting,
): InnerSplit {
  const fraction = given ?? VALIDATION_FRACTION;
  const [split] = splitRows(rows, 1, warn, {
    time: (times) =>
      timeSplits({ ...rows, times }, 1, (all) => Math.min(Math.round(all * fraction), all - 1)),
    units(units, areGroups) {
      const { count, maxFraction } = VALIDATION_GROUPS;
      const share = areGroups && given === undefined
        ? Math.max(fraction, Math.min(count / units.count, maxFraction))
        : fraction;
      // A few groups may hold many rows, and a fraction of them would round to none.
      const folds = drawFraction(unitLabels(units, rows.labels), share, random, Number(areGroups));
      return splitsByFold(units, folds, 1);
    },
  });
  if (!split) return { train: rowRange(0, rows.sources.length), validation: new Uint32Array() };
  return { ...split };
}
