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
 * A running solver. It yields each loss of its history while the weights are those that gave it,
 * and returns why it stopped. The caller may stop sooner.
 */
export type Iterations = Generator<number, string, void>;

export function norm(space: VectorSpace, vector: Float64Array): number {
  return Math.sqrt(space.dot(vector, vector));
}

/** The space of ordinary arrays of this length. */
export function arraySpace(length: number): VectorSpace {
  return {
    create: () => new Float64Array(length),
    dot(a, b) {
      let sum = 0;
      for (let i = 0; i < length; i++) sum += a[i] * b[i];
      return sum;
    },
    combine(out, p, a, q, b) {
      for (let i = 0; i < length; i++) out[i] = p * a[i] + q * b[i];
    },
  };
}
