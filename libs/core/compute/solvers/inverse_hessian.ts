import type { VectorSpace } from "./objective.ts";

const MAX_PAIRS = 10;

/** A step, the change of the gradient over it, and their dot product. */
interface Pair {
  readonly step: Float64Array;
  readonly change: Float64Array;
  product: number;
}

/** L-BFGS's approximation, from the last few steps and their changes of the gradient. */
export class InverseHessian {
  /** Newest first. */
  private readonly pairs: Pair[] = [];
  private readonly spare: Pair[];

  constructor(private readonly space: VectorSpace) {
    const newPair = (): Pair => ({ step: space.create(), change: space.create(), product: 0 });
    this.spare = Array.from({ length: MAX_PAIRS }, newPair);
  }

  update(from: Float64Array, to: Float64Array, before: Float64Array, after: Float64Array): void {
    const { space, pairs, spare } = this;
    const pair = spare.pop() ?? pairs.pop()!;
    space.combine(pair.step, 1, to, -1, from);
    space.combine(pair.change, 1, after, -1, before);
    pair.product = space.dot(pair.step, pair.change);
    pairs.unshift(pair);
  }

  reset(): void {
    this.spare.push(...this.pairs.splice(0));
  }

  /** Writes the direction to search in, by the two-loop recursion. False if there is none. */
  searchDirection(gradient: Float64Array, direction: Float64Array): boolean {
    const { space, pairs } = this;
    space.combine(direction, -1, gradient, 0, gradient);
    if (pairs.length === 0) return true;
    const [newest] = pairs;
    if (!(newest.product >= 0)) return false;
    const alphas = pairs.map(({ step, change, product }) => {
      const alpha = space.dot(step, direction) / product;
      space.combine(direction, 1, direction, -alpha, change);
      return alpha;
    });
    const scale = newest.product / space.dot(newest.change, newest.change);
    space.combine(direction, scale, direction, 0, direction);
    for (let i = pairs.length - 1; i >= 0; i--) {
      const { step, change, product } = pairs[i];
      const correction = alphas[i] - space.dot(change, direction) / product;
      space.combine(direction, 1, direction, correction, step);
    }
    return true;
  }
}
