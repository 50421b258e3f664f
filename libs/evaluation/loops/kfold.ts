import { z } from "zod";
import { counted, UserError } from "@perspec/diagnostics";
import { defineLoop } from "@perspec/plugin";
import { seededRandom } from "@perspec/random";
import { partsOf } from "./parts.ts";
import { drawOptions, seedOf, settleSeed } from "./seeds.ts";
import { classStrata, oneStratum, shuffledStrata } from "./strata.ts";

export const kfold = defineLoop({
  name: "kfold",
  description: "Deals the rows into k folds, and scores each with a model fitted on the others.",
  options: z.strictObject({
    k: z.int().min(2).default(5).describe("How many folds."),
    ...drawOptions,
  }),
  check: (options, context) => ({
    options: settleSeed(options, context),
    runs: options.k * options.repeat,
  }),
  prepare(input, { k, stratify }) {
    if (k <= input.dataRows) return stratify ? classStrata(input) : oneStratum(input);
    throw new UserError({
      message: `${counted(input.dataRows, "row")} cannot fill ${counted(k, "fold")}`,
      hint: `Set k to ${input.dataRows} or less.`,
      option: ["k"],
    });
  },
  split(strata, run, options) {
    const seed = seedOf(options, Math.floor(run / options.k));
    const fold = run % options.k;
    const heldOut = new Uint8Array(strata.rows.length);
    // The deal carries on from one stratum to the next, so folds differ by one row at most.
    let dealt = 0;
    for (const rows of shuffledStrata(strata, seededRandom(seed, "kfold"))) {
      for (let i = 0; i < rows.length; i++) if (dealt++ % options.k === fold) heldOut[rows[i]] = 1;
    }
    return { seed, fold, ...partsOf(heldOut) };
  },
});
