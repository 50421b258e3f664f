import type { Address } from "../kernel/kernel.ts";
import type { Reals } from "../kernel/layout.ts";
import type { Descent } from "../solvers/objective.ts";

/** One network and the solver that trains it. */
export interface Learner {
  /** In the kernel's layout. Set them before the descent starts; it moves them in place. */
  readonly weights: Reals;
  readonly descent: Descent;
  /** Where the weights now are in the kernel's own precision. */
  kernelWeights(): Address;
}
