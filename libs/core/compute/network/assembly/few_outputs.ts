// The backward step through a layer of a few outputs, which would leave the matrix product's lanes
// and registers half empty. Here one input's weights and their gradient all stay in registers, so a
// single loop along its line finds that gradient and the input's own deltas.
import { derivative, SIGMOID } from "./activation.ts";
import { add, madd, mul, REAL, splat, splatIf, sub, sumOfLanes, VECTOR } from "./lanes.ts";
import type { Real } from "./precision.ts";
import type { Layer, Workspace } from "./records.ts";

export const FEW_OUTPUTS: usize = 5;

// @inline
function addLanes(wanted: bool, at: usize, sums: v128): void {
  if (wanted) store<Real>(at, load<Real>(at) + (sumOfLanes(sums) as Real));
}

/** With `isOpposed`, the one output stands for two whose deltas are each other's negative. */
// deno-fmt-ignore
// @inline
function addRow(
  outputs: usize, isOpposed: bool, row: usize, g0: v128, g1: v128, g2: v128, g3: v128, g4: v128,
): void {
  addLanes(true, row, g0);
  addLanes(outputs > 1 || isOpposed, row + REAL, isOpposed ? v128.neg<Real>(g0) : g1);
  addLanes(outputs > 2, row + 2 * REAL, g2);
  addLanes(outputs > 3, row + 3 * REAL, g3);
  addLanes(outputs > 4, row + 4 * REAL, g4);
}

// deno-fmt-ignore
// @inline
function biasGradient(
  outputs: usize, isOpposed: bool, deltas: usize, line: usize, gradient: usize, span: usize,
): void {
  let g0 = splat(0), g1 = g0, g2 = g0, g3 = g0, g4 = g0;
  for (let top = deltas; top < deltas + span; top += VECTOR) {
    let from = top;
    g0 = add(g0, v128.load(from));
    if (outputs > 1) g1 = add(g1, v128.load(from += line));
    if (outputs > 2) g2 = add(g2, v128.load(from += line));
    if (outputs > 3) g3 = add(g3, v128.load(from += line));
    if (outputs > 4) g4 = add(g4, v128.load(from += line));
  }
  addRow(outputs, isOpposed, gradient, g0, g1, g2, g3, g4);
}

// deno-fmt-ignore
// @inline
function inputGradients(
  kind: u32, outputs: usize, isOpposed: bool, line: usize, layer: Layer, below: Layer,
  weights: usize, gradient: usize, span: usize,
): void {
  const rowBytes = layer.rowBytes, deltas = layer.deltas, toDeltas = below.deltas - below.values;
  const end = below.values + layer.inputs * line;
  for (let input = below.values; input < end; input += line) {
    weights += rowBytes;
    gradient += rowBytes;
    const w0 = sub(splatIf(true, weights), splatIf(isOpposed, weights + REAL));
    const w1 = splatIf(outputs > 1, weights + REAL), w2 = splatIf(outputs > 2, weights + 2 * REAL);
    const w3 = splatIf(outputs > 3, weights + 3 * REAL), w4 = splatIf(outputs > 4, weights + 4 * REAL);
    let g0 = splat(0), g1 = g0, g2 = g0, g3 = g0, g4 = g0;
    let at = input, top = deltas;
    do {
      const a = v128.load(at);
      let from = top, d = v128.load(from), sum = mul(w0, d);
      g0 = madd(a, d, g0);
      if (outputs > 1) { d = v128.load(from += line); g1 = madd(a, d, g1); sum = madd(w1, d, sum); }
      if (outputs > 2) { d = v128.load(from += line); g2 = madd(a, d, g2); sum = madd(w2, d, sum); }
      if (outputs > 3) { d = v128.load(from += line); g3 = madd(a, d, g3); sum = madd(w3, d, sum); }
      if (outputs > 4) { d = v128.load(from += line); g4 = madd(a, d, g4); sum = madd(w4, d, sum); }
      v128.store(at + toDeltas, mul(sum, derivative(kind, a)));
      top += VECTOR;
    } while ((at += VECTOR) < input + span);
    addRow(outputs, isOpposed, gradient, g0, g1, g2, g3, g4);
  }
}

// deno-fmt-ignore
// @inline
function backThrough(
  outputs: usize, isOpposed: bool, work: Workspace, layer: Layer, below: Layer,
  weights: usize, gradient: usize, span: usize,
): void {
  const line = work.lineBytes, kind = work.activation;
  biasGradient(outputs, isOpposed, layer.deltas, line, gradient, span);
  if (kind === SIGMOID) inputGradients(SIGMOID, outputs, isOpposed, line, layer, below, weights, gradient, span);
  else inputGradients(kind, outputs, isOpposed, line, layer, below, weights, gradient, span);
}

/** Adds to the gradient of the layer's matrix, and sets the deltas of the layer below. */
// deno-fmt-ignore
export function backThroughFew(
  work: Workspace, layer: Layer, below: Layer, weights: usize, gradient: usize, span: usize,
): void {
  const outputs = layer.outputs, isLast = changetype<usize>(layer) === work.lastLayer;
  if (outputs === 5) backThrough(5, false, work, layer, below, weights, gradient, span);
  else if (outputs === 4) backThrough(4, false, work, layer, below, weights, gradient, span);
  else if (outputs === 3) backThrough(3, false, work, layer, below, weights, gradient, span);
  else if (outputs === 1) backThrough(1, false, work, layer, below, weights, gradient, span);
  else if (isLast) backThrough(1, true, work, layer, below, weights, gradient, span);
  else backThrough(2, false, work, layer, below, weights, gradient, span);
}
