import type { Address } from "../kernel/kernel.ts";
import type { Reals } from "../kernel/layout.ts";
import type { Iterations } from "../solvers/objective.ts";

/** One network and the solver that trains it. */
export interface Optimizer {
  /** In the kernel's layout. Set them before the iterations starts; it moves them in place. */
  readonly weights: Reals;
  readonly iterations: Iterations;
  /** Where the weights now are in the kernel's own precision. */
  kernelWeights(): Address;
}
