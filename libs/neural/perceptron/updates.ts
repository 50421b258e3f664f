import type { TrainingSet } from "@perspec/plugin";
import { type Random, shuffle } from "@perspec/random";
import { forEachEntry, rowRange } from "@perspec/table";
import type { Unit } from "./units.ts";

/** Trains the unit of one class against the rest, from zero weights, an epoch at a time. */
export interface Learner {
  /** The unit as it would be kept if training ended now. */
  readonly unit: Unit;
  /** One pass over the rows, given the margins of `unit` on them. */
  epoch(margins: Float64Array): void;
}

/** Finds all the misclassified rows first, and then makes one update for them together. */
export class BatchLearner implements Learner {
  unit: Unit;

  constructor(
    private readonly data: TrainingSet,
    private readonly target: number,
    private readonly rate: number,
  ) {
    this.unit = { weights: new Float64Array(data.features.width), bias: 0 };
  }

  epoch(margins: Float64Array): void {
    const { data: { features, labels }, unit: { weights, bias }, target, rate } = this;
    const sums = new Float64Array(weights.length);
    let signs = 0;
    let sign = 0;
    const add = (index: number, value: number): void => {
      sums[index] += sign * value;
    };
    for (let row = 0; row < margins.length; row++) {
      const saysYes = margins[row] >= 0;
      if (saysYes === (labels[row] === target)) continue;
      sign = saysYes ? -1 : 1;
      forEachEntry(features, row, add);
      signs += sign;
    }
    this.unit = {
      weights: weights.map((weight, i) => weight + rate * sums[i]),
      bias: bias + rate * signs,
    };
  }
}

/** Updates after each misclassified row, in a drawn order, and keeps the mean over all the steps. */
export class AveragedLearner implements Learner {
  /** The latest weights, with the bias last. */
  private readonly latest: Float64Array;
  /** Each update times the steps that went without it, so that the mean needs no pass of its own. */
  private readonly missed: Float64Array;
  private steps = 0;

  constructor(
    private readonly data: TrainingSet,
    private readonly target: number,
    private readonly rate: number,
    private readonly random: Random,
  ) {
    this.latest = new Float64Array(data.features.width + 1);
    this.missed = new Float64Array(this.latest.length);
  }

  get unit(): Unit {
    const mean = this.latest.map((weight, i) => weight - this.missed[i] / (this.steps || 1));
    return { weights: mean.slice(0, -1), bias: mean.at(-1)! };
  }

  epoch(): void {
    const { data: { features, labels }, latest, missed, target, rate } = this;
    let product = 0;
    let step = 0;
    const multiply = (index: number, value: number): void => {
      product += latest[index] * value;
    };
    const update = (index: number, value: number): void => {
      latest[index] += step * value;
      missed[index] += this.steps * step * value;
    };
    for (const row of shuffle(rowRange(0, features.rows), this.random)) {
      product = 0;
      forEachEntry(features, row, multiply);
      const saysYes = product + latest[features.width] >= 0;
      if (saysYes !== (labels[row] === target)) {
        step = saysYes ? -rate : rate;
        forEachEntry(features, row, update);
        update(features.width, 1);
      }
      this.steps++;
    }
  }
}
