import type { Reals } from "@perspec/compute/network";

/** The steps up to a fraction s of all so far make up s to this power of the mean. */
const POWER = 5;
/** Neighbouring steps have much the same weights, so one in this fraction of those so far is enough. */
const SPACING = 0.01;

/**
 * Keeps `mean` as the mean of the weights over the steps, with the later ones counting most. That
 * removes the noise of the batches as a falling step size does, but needs no end known beforehand.
 */
export function runningMean(mean: Reals, weights: Reals): (step: number, isDue: boolean) => void {
  let last = 0;
  return (step, isDue) => {
    if (!isDue && step - last < SPACING * step) return;
    const fraction = 1 - (last / step) ** POWER;
    for (let i = 0; i < mean.length; i++) mean[i] += fraction * (weights[i] - mean[i]);
    last = step;
  };
}
