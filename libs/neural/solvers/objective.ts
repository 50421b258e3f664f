/** The vector arithmetic that a solver needs. It works only on vectors from `create`. */
export interface VectorSpace {
  create(): Float64Array;
  dot(a: Float64Array, b: Float64Array): number;
  /** `out = p × a + q × b`, where `out` may be either of them. */
  combine(out: Float64Array, p: number, a: Float64Array, q: number, b: Float64Array): void;
}

/** A function to minimise. */
export interface Objective {
  readonly space: VectorSpace;
  /** The loss at these weights. Its gradient is written to `gradient`. */
  evaluate(weights: Float64Array, gradient: Float64Array): number;
}

/**
 * A solver at work. It yields each loss of its history while the weights are those that gave it,
 * and returns why it stopped. Whoever runs it may stop sooner.
 */
export type Descent = Generator<number, string, void>;

export function norm(space: VectorSpace, vector: Float64Array): number {
  return Math.sqrt(space.dot(vector, vector));
}
