import type { Reals } from "@perspec/compute/network";
import type { Iterations } from "@perspec/compute/solvers";
import type { Address } from "@perspec/compute/wasm";

/** One network and the solver that trains it. */
export interface Optimizer {
  /** Set them before the first iteration, which moves them in place. */
  readonly weights: Reals;
  readonly iterations: Iterations;
}

/** Its weights are in the kernel's layout. */
export interface KernelOptimizer extends Optimizer {
  /** Where the weights now are in the kernel's own precision. */
  kernelWeights(): Address;
}
