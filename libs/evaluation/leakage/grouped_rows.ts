import { z } from "zod";
import { counted, grouped, quoted, type Warning } from "@perspec/diagnostics";
import { seededRandom } from "@perspec/random";
import { groupByValue } from "@perspec/splits";
import { gather, rowRange } from "@perspec/table";
import { orAcknowledge, yamlName } from "./advice.ts";
import { findGroupColumns, type GroupColumn } from "./group_columns.ts";
import { type LeakContext, TEST, TRAINING } from "./input.ts";
import {
  compareSplits,
  describeComparison,
  isInflated,
  type SplitComparison,
} from "./probe/compare_splits.ts";
import {
  crossValidate,
  drawFolds,
  loopFolds,
  PROBE_ROWS,
  probeData,
} from "./probe/cross_validate.ts";
import type { ProbeData } from "./probe/forest.ts";
import { filterRows, sampleRows } from "./sampling.ts";

const CODE = "grouped-rows";
const MAX_PROBED = 3;
const MIN_SHARED = 0.1;
/** Rows sampled from one group, so that the sample has many groups even if they are large. */
const MAX_GROUP_ROWS = 60;

/** A column that is not named like an id may be an ordinary category, so it needs more evidence. */
const NAMED = { minLossRatio: 1.1, minZ: 2 };
const UNNAMED = { minLossRatio: 1.25, minZ: 3 };
/** An ordinary category, such as a town, predicts the label too, but not in nearly every row. */
const MIN_PURE_SHARE = 0.95;

/** Whole groups, drawn at random. A row without a value is a group of its own. */
function sampleGroups(rows: Uint32Array, ofRow: Int32Array, count: number): Uint32Array {
  const random = seededRandom(0, "groups");
  const sizes = new Uint32Array(count);
  const capped = filterRows(
    sampleRows(rows, rows.length, random),
    (row) => ofRow[row] < 0 || sizes[ofRow[row]]++ < MAX_GROUP_ROWS,
  );
  const share = PROBE_ROWS / capped.length;
  const isDrawn = Uint8Array.from(sizes, () => Number(random() < share));
  return capped.filter((row) => ofRow[row] < 0 ? random() < share : isDrawn[ofRow[row]]);
}

/**
 * Imitates what a model learns from an id: moves each row's probabilities toward the labels that
 * its group has in the other folds.
 */
function withGroupLabels(
  { labels, classCount }: ProbeData,
  probabilities: Float64Array,
  groups: Int32Array,
  folds: Uint8Array,
): Float64Array {
  const output = new Float64Array(probabilities.length);
  const byGroup = new Map<number, number[]>();
  groups.forEach((group, row) => byGroup.get(group)?.push(row) ?? byGroup.set(group, [row]));
  for (const members of byGroup.values()) {
    for (const row of members) {
      const known = members.filter((other) => folds[other] !== folds[row]);
      for (let k = 0, at = row * classCount; k < classCount; k++, at++) {
        output[at] = (probabilities[at] + known.filter((other) => labels[other] === k).length) /
          (1 + known.length);
      }
    }
  }
  return output;
}

function probeGroups(
  context: LeakContext,
  column: string,
  ofRow: Int32Array,
  count: number,
): SplitComparison {
  const random = seededRandom(0, "grouped probe");
  const rows = sampleGroups(context.rows, ofRow, count);
  const groups = gather(ofRow, rows).map((group, row) => group < 0 ? count + row : group);
  const data = probeData(context, context.features, rows);
  const folds = loopFolds(context, rows, random);
  const forest = crossValidate(data, folds, random);
  const strict = crossValidate(data, drawFolds(groups, random), random);
  const outputs = context.features.includes(column)
    ? [forest, withGroupLabels(data, forest, groups, folds)]
    : [forest];
  return outputs.map((output) =>
    compareSplits(data, rowRange(0, rows.length), { random: output, strict }, groups)
  )
    .reduce((best, one) => one.random.loss < best.random.loss ? one : best);
}

/** The share of the test rows whose group is in training too. */
function sharedRowShare({ rows, sides }: LeakContext, ofRow: Int32Array, count: number): number {
  const isTrained = new Uint8Array(count);
  for (const row of rows) if (sides[row] === TRAINING) isTrained[ofRow[row]] = 1;
  const test = filterRows(rows, (row) => sides[row] === TEST);
  return filterRows(test, (row) => isTrained[ofRow[row]] === 1).length / test.length;
}

/** How many groups have a single label. */
function countPureGroups({ rows, labels }: LeakContext, ofRow: Int32Array, count: number): number {
  const [UNSEEN, MIXED] = [-1, -2];
  const labelOf = new Int32Array(count).fill(UNSEEN);
  for (const row of rows) {
    const seen = labelOf[ofRow[row]];
    labelOf[ofRow[row]] = seen === UNSEEN || seen === labels[row] ? labels[row] : MIXED;
  }
  return labelOf.filter((label) => label !== MIXED).length;
}

function suggestFix({ loop, loopPlugin }: LeakContext, column: string): string {
  if (loop?.testData) return "Keep each one's rows in one of the two files.";
  const group = `group: ${yamlName(column)}`;
  const option = loopPlugin?.options.shape.group;
  if (!option || !z.safeParse(option, column).success) {
    return `Use evaluate: { kfold: { ${group} } }.`;
  }
  return loop?.groupColumn === undefined
    ? `Add ${group} to ${loopPlugin.name}.`
    : `Change ${loopPlugin.name} to ${group}.`;
}

/** Warns if entities have rows on both sides of the split, and that raises the score. */
export function groupedRows(
  context: LeakContext,
  isEligible: (candidate: GroupColumn) => boolean,
): Warning | undefined {
  for (const candidate of findGroupColumns(context).filter(isEligible).slice(0, MAX_PROBED)) {
    const { column, isNamed } = candidate;
    const { ofRow, count } = groupByValue(context.table.column(column));
    const shared = sharedRowShare(context, ofRow, count);
    if (!(shared >= MIN_SHARED)) continue;
    const pure = countPureGroups(context, ofRow, count);
    const isPure = pure >= MIN_PURE_SHARE * count;
    const probe = (features: readonly string[]): SplitComparison | undefined => {
      const comparison = probeGroups({ ...context, features }, column, ofRow, count);
      return isInflated(comparison, isNamed ? NAMED : UNNAMED) ? comparison : undefined;
    };
    // Without an id's name, the column counts only if the other features identify its groups too,
    // or if nearly every group has a single label.
    const ofEntities = probe(context.features.filter((name) => isNamed || name !== column));
    const mayBeId = !isNamed && isPure && context.features.includes(column);
    const comparison = ofEntities ?? (mayBeId ? probe(context.features) : undefined);
    if (!comparison) continue;
    const { random, strict } = comparison;
    const evidence = `The column ${quoted(column)} has ${counted(count, "group")} of rows, ` +
      `${pure === count ? "each" : grouped(pure)} with one label, and ${
        Math.round(100 * shared)
      }% of the test rows ` +
      `have their group in training: ${describeComparison(comparison, "by group")}.`;
    return {
      code: CODE,
      data: {
        column,
        groups: count,
        pure,
        isPure,
        mayBeCategory: !ofEntities,
        shared,
        random,
        strict,
        evidence,
      },
      message: `${evidence} ${suggestFix(context, column)} ${
        orAcknowledge("new rows will come from these same groups", CODE)
      }`,
    };
  }
  return undefined;
}
