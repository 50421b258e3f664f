/**
 * The network's mathematics, written to be read. It is the oracle for the kernel's tests.
 *
 * @module
 */
// @ts-types="@types/ndarray"
import ndarray, { type NdArray } from "ndarray";
// @ts-types="@types/ndarray-ops"
import ops from "ndarray-ops";
import type { Activation } from "../mlp/state.ts";

type Matrix = NdArray<Float64Array>;

export interface ReferenceNetwork {
  readonly layers: readonly number[];
  readonly activation: Activation;
}

/** Each activation, beside its derivative in terms of its own output. */
const RULES: Record<Activation, { apply(z: number): number; slope(a: number): number }> = {
  sigmoid: { apply: (z) => 1 / (1 + Math.exp(-z)), slope: (a) => a * (1 - a) },
  relu: { apply: (z) => Math.max(z, 0), slope: (a) => a > 0 ? 1 : 0 },
  tanh: { apply: Math.tanh, slope: (a) => 1 - a * a },
};

function map(matrix: Matrix, rule: (x: number) => number): Matrix {
  return ndarray(matrix.data.map(rule), matrix.shape);
}

function product(a: Matrix, b: Matrix): Matrix {
  const [[rows, inner], [, columns]] = [a.shape, b.shape];
  const out = ndarray(new Float64Array(rows * columns), [rows, columns]);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      let sum = 0;
      for (let k = 0; k < inner; k++) sum += a.get(i, k) * b.get(k, j);
      out.set(i, j, sum);
    }
  }
  return out;
}

function softmax(row: Matrix): void {
  ops.subseq(row, ops.sup(row));
  ops.expeq(row);
  ops.divseq(row, ops.sum(row));
}

/** Each layer's matrix and biases, as views of a flat vector in Spark's order. */
function unpack(flat: Float64Array, layers: readonly number[]): { matrix: Matrix; bias: Matrix }[] {
  let start = 0;
  return layers.slice(1).map((outputs, l) => {
    const block = ndarray(flat, [layers[l] + 1, outputs], [outputs, 1], start);
    start += block.size;
    return { matrix: block.hi(layers[l], outputs), bias: block.pick(layers[l], null) };
  });
}

/** Every layer's values, rows × units: the inputs first and the probabilities last. */
export function forward(network: ReferenceNetwork, weights: Float64Array, x: Matrix): Matrix[] {
  const values = [x];
  unpack(weights, network.layers).forEach(({ matrix, bias }, l, all) => {
    const z = product(values[l], matrix);
    const isLast = l === all.length - 1;
    for (let row = 0; row < z.shape[0]; row++) {
      ops.addeq(z.pick(row, null), bias);
      if (isLast) softmax(z.pick(row, null));
    }
    values.push(isLast ? z : map(z, RULES[network.activation].apply));
  });
  return values;
}

/** The cross-entropy, summed over the rows by their weights, and its gradient. */
export function lossAndGradient(
  network: ReferenceNetwork,
  weights: Float64Array,
  rows: { x: Matrix; labels: ArrayLike<number>; rowWeights: ArrayLike<number> },
): { loss: number; gradient: Float64Array } {
  const values = forward(network, weights, rows.x);
  let delta = values.pop()!;
  let loss = 0;
  for (let row = 0; row < delta.shape[0]; row++) {
    const label = rows.labels[row];
    loss -= rows.rowWeights[row] * Math.log(delta.get(row, label));
    delta.set(row, label, delta.get(row, label) - 1);
    ops.mulseq(delta.pick(row, null), rows.rowWeights[row]);
  }
  const gradient = new Float64Array(weights.length);
  const [layers, slopes] = [unpack(weights, network.layers), unpack(gradient, network.layers)];
  for (let l = layers.length - 1; l >= 0; l--) {
    ops.assign(slopes[l].matrix, product(values[l].transpose(1, 0), delta));
    for (let row = 0; row < delta.shape[0]; row++) ops.addeq(slopes[l].bias, delta.pick(row, null));
    if (l === 0) break;
    delta = product(delta, layers[l].matrix.transpose(1, 0));
    ops.muleq(delta, map(values[l], RULES[network.activation].slope));
  }
  return { loss, gradient };
}
