import { z } from "zod";
import { UserError } from "@perspec/diagnostics";
import { defineModel, type TrainingSet } from "@perspec/plugin";
import { seededRandom } from "@perspec/random";
import type { VectorColumn } from "@perspec/table";
import { convertPerceptron } from "./onnx.ts";
import { featureStatsOf } from "../inputs/feature_stats.ts";
import { isUnscaled } from "../inputs/scale.ts";
import { decide, marginsOf, type PerceptronState, type Unit } from "./units.ts";
import { AveragedLearner, BatchLearner, type Learner } from "./updates.ts";

export type { PerceptronState };

const options = z.strictObject({
  learningRate: z.number().positive().default(0.1).describe(
    "The size of each update. From zero weights it scales the margins, and changes no answer.",
  ),
  epochs: z.int().min(1).default(10).describe("How many passes to make over the training rows."),
  update: z.enum(["batch", "averaged"]).default("batch").describe(
    "batch makes one update an epoch, for all the misclassified rows. averaged makes one for " +
      "each, in a drawn order, and keeps the mean of the weights, which is far steadier.",
  ),
});

const UNSCALED = {
  code: "unscaled-inputs",
  message: "Some features are far from a scale of 1, so the largest swamp the perceptron's " +
    "updates. Add the stage standardScale: { withMean: true }.",
};

function learnersFor(
  data: TrainingSet,
  { update, learningRate }: z.output<typeof options>,
  seed: number,
): Learner[] {
  const targets = data.classes.length === 2 ? [data.positive] : [...data.classes.keys()];
  return targets.map((target) =>
    update === "batch"
      ? new BatchLearner(data, target, learningRate)
      : new AveragedLearner(data, target, learningRate, seededRandom(seed, "perceptron"))
  );
}

/** Each unit's margins. They show an overflow of the weights as well as one of the products. */
function finiteMargins(features: VectorColumn, units: readonly Unit[]): Float64Array[] {
  const margins = units.map((unit) => marginsOf(features, unit));
  for (const ofUnit of margins) {
    for (let row = 0; row < ofUnit.length; row++) {
      if (Number.isFinite(ofUnit[row])) continue;
      throw new UserError({
        message: "The perceptron's weights or margins are too large to be finite numbers",
        hint: "Scale the features with standardScale, or lower learningRate.",
      });
    }
  }
  return margins;
}

function countErrors({ labels, positive }: TrainingSet, margins: Float64Array[]): number {
  let errors = 0;
  for (let row = 0; row < labels.length; row++) {
    if (decide(margins, row, positive) !== labels[row]) errors++;
  }
  return errors;
}

/** Rosenblatt's perceptron. Its loss history counts the misclassified rows before each epoch. */
export const perceptron = defineModel({
  name: "perceptron",
  description: "A linear classifier that learns from its mistakes; with more than two classes, " +
    "one for each class against the rest. Its probabilities are 0 or 1.",
  options,

  check({ features: { width }, rows, classes }, { epochs, update }) {
    if (width === undefined || rows === undefined) return {};
    const units = classes.length === 2 ? 1 : classes.length;
    const passes = update === "batch" ? 2 : 3;
    return { work: rows * width * units * epochs * passes };
  },

  toOnnx: convertPerceptron,

  fit(data, options, context) {
    if (isUnscaled(featureStatsOf(data.features), data.features.rows)) context.warn(UNSCALED);
    const learners = learnersFor(data, options, context.seed);
    const units = (): Unit[] => learners.map((learner) => learner.unit);
    const lossHistory: number[] = [];
    let margins = finiteMargins(data.features, units());
    for (let epoch = 1; epoch <= options.epochs; epoch++) {
      lossHistory.push(countErrors(data, margins));
      learners.forEach((learner, k) => learner.epoch(margins[k]));
      margins = finiteMargins(data.features, units());
      context.progress(epoch / options.epochs);
    }
    const state: PerceptronState = { units: units(), positive: data.positive };
    return { state, lossHistory, stop: countErrors(data, margins) === 0 ? "converged" : "epochs" };
  },

  predict(features, { units, positive }) {
    const margins = finiteMargins(features, units);
    const classCount = Math.max(units.length, 2);
    const probabilities = new Float64Array(features.rows * classCount);
    const scores = new Float64Array(probabilities.length);
    for (let row = 0, start = 0; row < features.rows; row++, start += classCount) {
      probabilities[start + decide(margins, row, positive)] = 1;
      for (let k = 0; k < classCount; k++) {
        if (units.length > 1) scores[start + k] = margins[k][row];
        else scores[start + k] = k === positive ? margins[0][row] : -margins[0][row];
      }
    }
    return { probabilities, scores };
  },
});
