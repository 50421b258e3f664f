import { z } from "zod";
import { counted, UserError } from "@perspec/diagnostics";
import { defineLoop } from "@perspec/plugin";
import { seededRandom } from "@perspec/random";
import { type Parts, partsOf } from "./parts.ts";
import { drawOptions, seedOf, settleSeed } from "./seeds.ts";
import { randomSplit, sortedPartitions } from "./spark_split.ts";
import { classStrata, shuffledStrata, type Strata } from "./strata.ts";

/** A class of two rows or more is in both parts; a class of one row is trained on. */
function stratifiedSplit(strata: Strata, trainShare: number, seed: number): Parts {
  const heldOut = new Uint8Array(strata.rows.length);
  for (const rows of shuffledStrata(strata, seededRandom(seed, "holdout"))) {
    const trained = Math.max(1, Math.min(Math.round(rows.length * trainShare), rows.length - 1));
    for (let i = trained; i < rows.length; i++) heldOut[rows[i]] = 1;
  }
  return partsOf(heldOut);
}

function refuseEmptyPart({ train, test }: Parts, seed: number): void {
  const trainRows = train.reduce((sum, rows) => sum + rows.length, 0);
  if (trainRows > 0 && test.length > 0) return;
  const part = trainRows === 0 ? "training" : "test";
  throw new UserError({
    message: `Splitting ${counted(trainRows + test.length, "row")} with seed ${seed} leaves the ` +
      `${part} part empty`,
    hint: `Give the ${part} part more weight, set stratify: true, or use kfold.`,
    option: ["weights"],
  });
}

export const holdout = defineLoop({
  name: "holdout",
  description: "Draws a training and a test part, row for row as Spark's randomSplit does.",
  options: z.strictObject({
    weights: z.array(z.number().positive()).length(2).default([0.7, 0.3])
      .describe("The sizes of the training and the test part, relative to each other."),
    ...drawOptions,
    sparkCores: z.int().min(1).optional()
      .describe("Splits as Spark does under local[N]. Default: one partition."),
  }),
  check(options, context) {
    if (options.stratify && options.sparkCores !== undefined) {
      context.error({
        message: "sparkCores asks for Spark's split, which is never stratified",
        hint: "Remove sparkCores or stratify.",
        option: ["sparkCores"],
      });
    }
    return { options: settleSeed(options, context), runs: options.repeat };
  },
  prepare: (input, { stratify, sparkCores }): Strata | Uint32Array[] =>
    stratify ? classStrata(input) : sortedPartitions(input, sparkCores),
  split(prepared, run, options) {
    const seed = seedOf(options, run);
    const [train, test] = options.weights;
    const parts = Array.isArray(prepared)
      ? randomSplit(prepared, train / (train + test), seed)
      : stratifiedSplit(prepared, train / (train + test), seed);
    refuseEmptyPart(parts, seed);
    return { seed, ...parts };
  },
});
