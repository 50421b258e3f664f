import { z } from "zod";
import { UserError } from "@perspec/diagnostics";
import { groupLabels, type Groups } from "@perspec/folds";
import { defineLoop, type LoopInput } from "@perspec/plugin";
import { seededRandom } from "@perspec/random";
import { gather } from "@perspec/table";
import { emptyPart } from "./errors.ts";
import { checkedGroups, groupOption } from "./groups.ts";
import { collectParts, cumulativeShares, PART, type Parts, weightsOption } from "./parts.ts";
import { drawOptions, repeatSeed, resolveSeed } from "./seeds.ts";
import { randomSplit, type SortedRows, sortedRows } from "./spark_split.ts";
import { classStrata, oneStratum, shuffledStrata, type Strata } from "./strata.ts";

/** Strata of rows or, with `groups`, of whole groups. */
type Stratified = Strata & { readonly groups?: Groups };

const options = z.strictObject({
  weights: weightsOption.default([0.7, 0.3]).describe(
    "The relative sizes of the training and the test part. With three, the second is a " +
      "validation part for tuning, thresholds and early stopping. With group, they count groups.",
  ),
  ...drawOptions,
  group: groupOption,
  sparkCores: z.int().min(1).optional()
    .describe("Splits as Spark does under local[N]. Default: one partition."),
});

function buildStrata(
  input: LoopInput,
  { stratify, group, weights }: z.output<typeof options>,
): Stratified {
  const { labels, classes } = input;
  if (group === undefined) return classStrata(labels, classes.length);
  const groups = checkedGroups(input, group, weights.length);
  if (!stratify) return { ...oneStratum(groups.count), groups };
  return { ...classStrata(groupLabels(groups, labels), classes.length), groups };
}

/** In a small stratum, training gets an item first, then the test part, then validation. */
function stratifiedSplit(strata: Stratified, weights: readonly number[], seed: number): Parts {
  const hasValidation = weights.length > 2;
  const shares = cumulativeShares(weights);
  const marks = new Uint8Array(strata.items.length);
  for (const items of shuffledStrata(strata, seededRandom(seed, "holdout"))) {
    const count = items.length;
    const boundary = (share: number, min: number, max: number): number =>
      Math.max(min, Math.min(Math.round(count * share), max));
    const trained = boundary(shares[0], 1, count - weights.length + 1);
    const tested = hasValidation && count > 2
      ? boundary(shares[1], trained + 1, count - 1)
      : trained;
    for (let i = trained; i < count; i++) {
      marks[items[i]] = i < tested ? PART.validation : PART.test;
    }
  }
  return collectParts(strata.groups ? gather(marks, strata.groups.ofRow) : marks, hasValidation);
}

function assertNoEmptyPart(
  { train, validation, test }: Parts,
  seed: number,
  stratify: boolean,
): void {
  const training = train.reduce((sum, rows) => sum + rows.length, 0);
  const sizes = { training, validation: validation?.length, test: test.length };
  const [part] = Object.entries(sizes).find(([, size]) => size === 0) ?? [];
  if (part === undefined) return;
  const rows = training + (sizes.validation ?? 0) + sizes.test;
  throw new UserError(emptyPart({ subject: part, rows, seed, stratify }, { option: ["weights"] }));
}

export const holdout = defineLoop({
  name: "holdout",
  description: "Draws a training and a test part, row for row as Spark's randomSplit does.",
  options,
  check(options, context) {
    const { stratify, group, sparkCores, repeat } = options;
    const other = stratify ? "stratify" : group !== undefined && "group";
    if (other && sparkCores !== undefined) {
      context.error({
        code: "conflicting-options",
        data: { subject: "sparkCores", other },
        message: `sparkCores asks for Spark's split, which is never ${
          stratify ? "stratified" : "grouped"
        }`,
        hint: `Remove sparkCores or ${other}.`,
        option: ["sparkCores"],
      });
    }
    return {
      options: resolveSeed(options, context),
      runs: repeat,
      resampling: "random",
      hasValidation: options.weights.length > 2,
      groupColumn: group,
    };
  },
  prepare: (input, options): Stratified | SortedRows =>
    options.stratify || options.group !== undefined
      ? buildStrata(input, options)
      : sortedRows(input, options.sparkCores),
  split(prepared, run, options) {
    const seed = repeatSeed(options, run);
    const isSpark = "partitions" in prepared;
    const parts = isSpark
      ? randomSplit(prepared, options.weights, seed)
      : stratifiedSplit(prepared, options.weights, seed);
    assertNoEmptyPart(parts, seed, options.stratify);
    return { seed, ...!isSpark && prepared.groups && { groups: prepared.groups.count }, ...parts };
  },
});
