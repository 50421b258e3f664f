import { z } from "zod";
import { featureSubsetStrategy } from "../feature_subset.ts";

/** Bins are stored in 16 bits. */
export const MAX_BINS = 2 ** 16 - 1;

export const treeOptions = z.strictObject({
  maxDepth: z.int().min(0).max(30).default(5)
    .describe("The most questions on the way from the root to a leaf."),
  maxBins: z.int().min(2).max(MAX_BINS).default(32)
    .describe("A continuous feature is cut into at most this many ranges of about equal size."),
  impurity: z.enum(["gini", "entropy"]).default("gini").describe("What each split reduces."),
  minInstancesPerNode: z.int().min(1).default(1)
    .describe("The fewest training rows that a split may leave on either side."),
  minInfoGain: z.number().min(0).default(0)
    .describe("The least by which a split must reduce the impurity."),
  seed: z.int().optional().describe("Accepted as in Spark. A single tree draws nothing."),
});

export const forestOptions = treeOptions.extend({
  numTrees: z.int().min(1).max(100_000).default(20).describe("How many trees are averaged."),
  featureSubsetStrategy: featureSubsetStrategy.default("auto").describe(
    "How many features are drawn for each node to choose from: all, sqrt, log2, onethird, a " +
      "share below 1, or a count. auto is sqrt, or all for a single tree.",
  ),
  subsamplingRate: z.number().gt(0).max(1).default(1)
    .describe("The size of each tree's sample, as a share of the training rows."),
  bootstrap: z.boolean().default(true)
    .describe("Whether each tree's sample is drawn with replacement."),
  seed: z.int().optional().describe("Seeds the samples and the features. Default: the run's seed."),
});

export type TreeOptions = z.output<typeof treeOptions>;
export type ForestOptions = z.output<typeof forestOptions>;
