import { quoted, type Warning } from "@perspec/diagnostics";
import { seededRandom } from "@perspec/random";
import { gather, type Numbers, rowRange, rowsWhere } from "@perspec/table";
import { orAcknowledge, yamlName } from "../advice.ts";
import { type LeakContext, TEST, TRAINING } from "../input.ts";
import {
  compareSplits,
  describeComparison,
  isInflated,
  type SplitComparison,
} from "../probe/compare_splits.ts";
import { crossValidate, loopFolds, PROBE_ROWS, probeData } from "../probe/cross_validate.ts";
import { predictByForest } from "../probe/forest.ts";
import { sampleBlocks } from "../sampling.ts";
import { isSeries } from "./row_order.ts";
import { timeColumns } from "./time_columns.ts";

const CODE = "time-ordered";
const MAX_PROBED = 2;
const MAX_SORTED_ROWS = 50_000;
const MIN_ROWS = 60;
const CRITERION = { minLossRatio: 1.12, minZ: 3 };

/**
 * Where the windows start that are tested in order of time. Their training rows are on average two
 * thirds of all, as in the three random folds that they are compared with.
 */
const WINDOWS = [3 / 6, 4 / 6, 5 / 6];

/** Whether many test rows come before training rows. `rows` are in order of time. */
function isInterleaved({ sides }: LeakContext, rows: Uint32Array): boolean {
  const train = rowsWhere(rows.length, (i) => sides[rows[i]] === TRAINING);
  const test = rowsWhere(rows.length, (i) => sides[rows[i]] === TEST);
  const [early, late] = [0.05, 0.95].map((share) => train[Math.floor(share * train.length)]);
  return test.filter((i) => i > early && i < late).length > test.length / 2;
}

function probeTime(
  context: LeakContext,
  all: Uint32Array,
  allTimes: Numbers,
): SplitComparison | undefined {
  const sorted = rowsWhere(all.length, (i) => Number.isFinite(allTimes[i])).sort((a, b) =>
    allTimes[a] - allTimes[b] || a - b
  );
  if (sorted.length < MIN_ROWS || !isInterleaved(context, gather(all, sorted))) return undefined;
  const sample = sampleBlocks(sorted, PROBE_ROWS);
  const [rows, times] = [gather(all, sample), Array.from(gather(allTimes, sample))];
  const starts = WINDOWS.map((share) => times.indexOf(times[Math.floor(share * rows.length)]));
  // Equal times leave so few training rows that the split by time would score worse anyway.
  if (starts[0] < rows.length / 3) return undefined;

  const random = seededRandom(0, "time probe");
  const data = probeData(context, context.features, rows);
  const strict = new Float64Array(rows.length * data.classCount);
  starts.forEach((start, i) =>
    predictByForest(
      data,
      rowRange(0, start),
      rowRange(start, starts[i + 1] ?? rows.length),
      strict,
      random,
    )
  );
  const mixed = crossValidate(data, loopFolds(context, rows, random), random);
  const comparison = compareSplits(data, rowRange(starts[0], rows.length), {
    random: mixed,
    strict,
  });
  return isInflated(comparison, CRITERION) ? comparison : undefined;
}

function timeWarning({ loop }: LeakContext, comparison: SplitComparison, column?: string): Warning {
  const finding = column === undefined
    ? "Neighbouring rows are alike, as in a time series"
    : `The rows are a time series in ${quoted(column)}`;
  const evidence = `${finding}: ${describeComparison(comparison, "into earlier and later ones")}.`;
  const fix = loop?.testData
    ? "Put only the latest rows in the test file."
    : `Use evaluate: { timeSplit: { ${
      column === undefined ? "rowOrder: true" : `column: ${yamlName(column)}`
    } } }.`;
  return {
    code: CODE,
    data: { column, random: comparison.random, strict: comparison.strict, evidence },
    message: `${evidence} ${fix} ${
      orAcknowledge("the model will not be used on later rows", CODE)
    }`,
  };
}

/** Warns where a split by time, by a column or else by the order of the rows, would score worse. */
export function timeOrdered(context: LeakContext): Warning | undefined {
  const rows = sampleBlocks(context.rows, MAX_SORTED_ROWS);
  let probed = 0;
  for (const { column, times } of timeColumns(context, rows)) {
    const comparison = probeTime(context, rows, times);
    if (comparison) return timeWarning(context, comparison, column);
    if (++probed === MAX_PROBED) break;
  }
  const comparison = isSeries(context) && probeTime(context, rows, rows);
  return comparison ? timeWarning(context, comparison) : undefined;
}
