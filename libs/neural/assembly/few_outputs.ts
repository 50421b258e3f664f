// The backward step through a layer of a few outputs, which would leave the matrix product's lanes
// and registers half empty. Here one input's weights and their gradient all stay in registers, so a
// single walk along its line finds that gradient and the input's own deltas.
import { slope } from "./activation.ts";
import { add, all, madd, mul, REAL, sumOfLanes, VECTOR } from "./lanes.ts";
import type { Real } from "./precision.ts";
import type { Layer, Workspace } from "./records.ts";

export const FEW_OUTPUTS: usize = 5;

// @inline
function weightAt(row: usize, output: usize, outputs: usize): v128 {
  return output < outputs ? v128.load_splat<Real>(row + output * REAL) : all(0);
}

// @inline
function addLanes(row: usize, output: usize, outputs: usize, sums: v128): void {
  const at = row + output * REAL;
  if (output < outputs) store<Real>(at, load<Real>(at) + (sumOfLanes(sums) as Real));
}

function sumOfLine(line: usize, span: usize): v128 {
  let sum = all(0);
  for (let at = line; at < line + span; at += VECTOR) sum = add(sum, v128.load(at));
  return sum;
}

// deno-fmt-ignore
// @inline
function walk(
  outputs: usize, work: Workspace, layer: Layer, below: Layer,
  weights: usize, gradient: usize, span: usize,
): void {
  const line = work.lineBytes, rowBytes = layer.rowBytes, kind = work.activation;
  const deltas = layer.deltas, toDeltas = below.deltas - below.values;
  const end = below.values + layer.inputs * line;
  for (let input = below.values; input < end; input += line) {
    weights += rowBytes;
    gradient += rowBytes;
    const w0 = weightAt(weights, 0, outputs), w1 = weightAt(weights, 1, outputs);
    const w2 = weightAt(weights, 2, outputs), w3 = weightAt(weights, 3, outputs);
    const w4 = weightAt(weights, 4, outputs);
    let g0 = all(0), g1 = g0, g2 = g0, g3 = g0, g4 = g0;
    let at = input, top = deltas;
    do {
      const a = v128.load(at);
      let from = top, d = v128.load(from), sum = mul(w0, d);
      g0 = madd(a, d, g0);
      if (outputs > 1) { d = v128.load(from += line); g1 = madd(a, d, g1); sum = madd(w1, d, sum); }
      if (outputs > 2) { d = v128.load(from += line); g2 = madd(a, d, g2); sum = madd(w2, d, sum); }
      if (outputs > 3) { d = v128.load(from += line); g3 = madd(a, d, g3); sum = madd(w3, d, sum); }
      if (outputs > 4) { d = v128.load(from += line); g4 = madd(a, d, g4); sum = madd(w4, d, sum); }
      v128.store(at + toDeltas, mul(sum, slope(kind, a)));
      top += VECTOR;
    } while ((at += VECTOR) < input + span);
    addLanes(gradient, 0, outputs, g0);
    addLanes(gradient, 1, outputs, g1);
    addLanes(gradient, 2, outputs, g2);
    addLanes(gradient, 3, outputs, g3);
    addLanes(gradient, 4, outputs, g4);
  }
}

/** Adds to the gradient of the layer's matrix, and sets the deltas of the layer below. */
// deno-fmt-ignore
export function backThroughFew(
  work: Workspace, layer: Layer, below: Layer, weights: usize, gradient: usize, span: usize,
): void {
  const outputs = layer.outputs;
  for (let output: usize = 0; output < outputs; output++) {
    addLanes(gradient, output, outputs, sumOfLine(layer.deltas + output * work.lineBytes, span));
  }
  if (outputs === 5) walk(5, work, layer, below, weights, gradient, span);
  else if (outputs === 4) walk(4, work, layer, below, weights, gradient, span);
  else if (outputs === 3) walk(3, work, layer, below, weights, gradient, span);
  else if (outputs === 2) walk(2, work, layer, below, weights, gradient, span);
  else walk(1, work, layer, below, weights, gradient, span);
}
