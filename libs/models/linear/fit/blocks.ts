/**
 * Some columns of a design matrix X. Both products cover the rows from `start` up to `end`, whose
 * own numbers are at the start of `margins` and `residuals`.
 */
export interface Block {
  /** margins += X × weights */
  multiply(weights: Float64Array, start: number, end: number, margins: Float64Array): void;
  /** gradient += Xᵀ × residuals */
  accumulate(residuals: Float64Array, start: number, end: number, gradient: Float64Array): void;
}

export const DENSE_WIDTH = 4;

/** Four dense columns from position `first` on. Their weights and sums stay in registers. */
export class DenseBlock implements Block {
  constructor(private readonly values: Float64Array, private readonly first: number) {}

  multiply(weights: Float64Array, start: number, end: number, margins: Float64Array): void {
    const { values, first } = this;
    const a = weights[first],
      b = weights[first + 1],
      c = weights[first + 2],
      d = weights[first + 3];
    for (let i = 0, at = DENSE_WIDTH * start; i < end - start; i++, at += DENSE_WIDTH) {
      margins[i] += a * values[at] + b * values[at + 1] + (c * values[at + 2] + d * values[at + 3]);
    }
  }

  accumulate(residuals: Float64Array, start: number, end: number, gradient: Float64Array): void {
    const { values, first } = this;
    let a = 0, b = 0, c = 0, d = 0;
    for (let i = 0, at = DENSE_WIDTH * start; i < end - start; i++, at += DENSE_WIDTH) {
      const residual = residuals[i];
      a += residual * values[at];
      b += residual * values[at + 1];
      c += residual * values[at + 2];
      d += residual * values[at + 3];
    }
    gradient[first] += a;
    gradient[first + 1] += b;
    gradient[first + 2] += c;
    gradient[first + 3] += d;
  }
}

/** Compressed sparse rows, whose indices are positions among the weights. */
export class SparseBlock implements Block {
  constructor(
    private readonly offsets: Uint32Array,
    private readonly indices: Uint32Array,
    private readonly values: Float64Array,
  ) {}

  multiply(weights: Float64Array, start: number, end: number, margins: Float64Array): void {
    const { offsets, indices, values } = this;
    for (let row = start, at = offsets[start]; row < end; row++) {
      let sum = 0;
      for (const stop = offsets[row + 1]; at < stop; at++) sum += values[at] * weights[indices[at]];
      margins[row - start] += sum;
    }
  }

  accumulate(residuals: Float64Array, start: number, end: number, gradient: Float64Array): void {
    const { offsets, indices, values } = this;
    for (let row = start, at = offsets[start]; row < end; row++) {
      const residual = residuals[row - start];
      for (const stop = offsets[row + 1]; at < stop; at++) {
        gradient[indices[at]] += residual * values[at];
      }
    }
  }
}

/** One-hot columns: each row has a 1 at one position, which is `first` plus its code. */
export class CodeBlock implements Block {
  constructor(private readonly codes: Int32Array, private readonly first: number) {}

  multiply(weights: Float64Array, start: number, end: number, margins: Float64Array): void {
    const { codes, first } = this;
    for (let i = 0; i < end - start; i++) margins[i] += weights[first + codes[start + i]];
  }

  accumulate(residuals: Float64Array, start: number, end: number, gradient: Float64Array): void {
    const { codes, first } = this;
    for (let i = 0; i < end - start; i++) gradient[first + codes[start + i]] += residuals[i];
  }
}
