import type { Reals } from "@perspec/compute/network";

/** The first fraction s of the steps has a total weight of s to this power in the mean. */
const POWER = 5;
/** Neighbouring steps have similar weights, so samples are this fraction of the steps so far apart. */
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
