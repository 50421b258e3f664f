import type { Reals } from "@perspec/compute/network";
import type { Iterations } from "@perspec/compute/solvers";
import { seededRandom, shuffle } from "@perspec/random";
import type { MlpSettings } from "../mlp/settings.ts";
import { runningMean } from "./running_mean.ts";

const EPSILON = 1e-8;
/** With more sparse inputs than this, a step updates only those that its batch has. */
export const MAX_EAGER_INPUTS = 2048;

/** One step of AdamW. The bias corrections are folded into `rate` and `epsilon`. */
export interface AdamStep {
  /** The batch, as a range of `order`. */
  readonly first: number;
  readonly count: number;
  readonly dropoutSeed: number;
  readonly rate: number;
  readonly epsilon: number;
  /** The fraction by which the weights shrink. */
  readonly decay: number;
}

/** What a backend gives to Adam's loop. */
export interface AdamModel {
  /** The initial weights, and in the end the result. */
  readonly result: Reals;
  /** What the steps move: `result` itself, unless the schedule is `averaged`. */
  readonly weights: Reals;
  /** The rows, to be shuffled in place. */
  readonly order: Uint32Array;
  /** Takes a step, and returns the summed loss of its rows before it. */
  step(step: AdamStep): number;
  penalty(): number;
}

/** Yields the mean loss of each epoch's batches. */
export function* adamEpochs(
  model: AdamModel,
  { epochs, batchSize, beta1, beta2, schedule, stepSize, weightDecay, seed }: MlpSettings,
  progress: (fraction: number) => void,
): Iterations {
  const { result, weights, order } = model;
  const steps = epochs * Math.ceil(order.length / batchSize);
  const random = seededRandom(seed, "adam");
  const average = result === weights ? undefined : runningMean(result, weights);
  weights.set(result);
  for (let epoch = 0, step = 1; epoch < epochs; epoch++) {
    shuffle(order, random);
    let loss = 0;
    for (let first = 0; first < order.length; first += batchSize, step++) {
      const factor = schedule === "cosine" ? (1 + Math.cos(Math.PI * (step - 1) / steps)) / 2 : 1;
      const rate = stepSize * factor;
      const correction = Math.sqrt(1 - beta2 ** step);
      loss += model.step({
        first,
        count: Math.min(batchSize, order.length - first),
        dropoutSeed: random() * 2 ** 32,
        rate: rate * correction / (1 - beta1 ** step),
        epsilon: EPSILON * correction,
        decay: rate * weightDecay,
      });
      progress(step / steps);
      average?.(step, first + batchSize >= order.length);
    }
    yield loss / order.length + model.penalty();
  }
  return "epochs";
}
