import { z } from "zod";
import { counted, UserError } from "@perspec/diagnostics";
import type { Groups } from "@perspec/folds";
import { defineLoop } from "@perspec/plugin";
import { type Random, seededRandom, shuffle } from "@perspec/random";
import { gather, rowRange } from "@perspec/table";
import { assignFolds, countByGroup, type GroupCounts, groupPriorities } from "./group_folds.ts";
import { checkedGroups, groupOption } from "./groups.ts";
import { collectParts, PART } from "./parts.ts";
import { drawOptions, repeatSeed, resolveSeed } from "./seeds.ts";
import { classStrata, oneStratum, shuffledStrata, type Strata } from "./strata.ts";

/** Deals the rows to the folds in turn, across strata, so that sizes differ by one at most. */
function rowFolds(strata: Strata, k: number, random: Random): Int32Array {
  const folds = new Int32Array(strata.items.length);
  let assigned = 0;
  for (const rows of shuffledStrata(strata, random)) {
    for (let i = 0; i < rows.length; i++) folds[rows[i]] = assigned++ % k;
  }
  return folds;
}

/**
 * The hardest groups to balance come first, and the seed breaks ties. With repeats, the priorities
 * are randomized, or groups of distinct sizes would get the same folds every time.
 */
function groupOrder(counts: GroupCounts, isRepeated: boolean, random: Random): Uint32Array {
  const priorities = groupPriorities(counts).map((one) => isRepeated ? one * random() : one);
  return shuffle(rowRange(0, priorities.length), random).sort((a, b) =>
    priorities[b] - priorities[a]
  );
}

export const kfold = defineLoop({
  name: "kfold",
  description: "Splits the rows into k folds, and scores each with a model fitted on the others.",
  options: z.strictObject({
    k: z.int().min(2).default(5).describe("How many folds."),
    ...drawOptions,
    group: groupOption,
  }),
  check: (options, context) => ({
    options: resolveSeed(options, context),
    runs: options.k * options.repeat,
    resampling: "random",
    groupColumn: options.group,
  }),
  prepare(input, { k, stratify, group }): Strata | (Groups & GroupCounts) {
    const { dataRows: rows, labels, classes } = input;
    if (group !== undefined) {
      const groups = checkedGroups(input, group, k);
      const counts = stratify ? countByGroup(groups, labels, classes.length) : countByGroup(groups);
      return { ...groups, ...counts };
    }
    if (k <= rows) return stratify ? classStrata(labels, classes.length) : oneStratum(rows);
    throw new UserError({
      code: "too-few-rows",
      data: { rows, k },
      message: `${counted(rows, "row")} cannot fill ${counted(k, "fold")}`,
      hint: `Set k to ${rows} or less.`,
      option: ["k"],
    });
  },
  split(prepared, run, options) {
    const { k, repeat } = options;
    const seed = repeatSeed(options, Math.floor(run / k));
    const random = seededRandom(seed, "kfold");
    const fold = run % k;
    const isGrouped = "ofRow" in prepared;
    const folds = isGrouped
      ? gather(assignFolds(prepared, groupOrder(prepared, repeat > 1, random), k), prepared.ofRow)
      : rowFolds(prepared, k, random);
    const parts = collectParts(folds.map((one) => one === fold ? PART.test : PART.training));
    return { seed, fold, ...isGrouped && { groups: prepared.count }, ...parts };
  },
});
