// What the host and the kernel pass each other in memory. kernel/kernel.ts has the same fields.

/** A histogram's bin holds the sums of gradients and of Hessians, and the rows, as 32-bit words. */
export const BIN_BYTES: usize = 16;
export const FEATURE_BYTES: usize = 20;

// @unmanaged
export class Feature {
  /** Where its first bin is within a histogram. Before all bins come the sums over all rows. */
  start: usize = 0;
  binCount: usize = 0;
  zeroBin: usize = 0;
  /** A byte for each row; 0 for a sparse feature. */
  column: usize = 0;
  /** The first bin that is a category of its own; -1 for amounts. */
  firstCategory: i32 = 0;
}

/** A leaf's best split. */
// @unmanaged
export class Split {
  gain: f64 = 0;
  feature: i32 = 0;
  /** For amounts: the last bin on the left. */
  bin: i32 = 0;
  leftGradient: i32 = 0;
  leftHessian: i32 = 0;
}

// A leaf's memory starts with its `Split`. These follow.
/** A byte for each bin: 1 if it goes left. */
export const GOES_LEFT: usize = 64;
/** Room to sort 256 categories in. */
export const SORTED: usize = 320;
export const HISTOGRAM: usize = 2368;
