// The forward and backward pass of one tile.
import { activate, differentiate, dropOut } from "./activation.ts";
import { backThroughFew, FEW_OUTPUTS } from "./few_outputs.ts";
import { REAL, vectorSpan } from "./lanes.ts";
import { multiply } from "./product.ts";
import { Layer, type Workspace } from "./records.ts";
import { scatterEntries, sumEntries } from "./sparse.ts";
import { toLines, toRows } from "./transpose.ts";

// @inline
function layerAt(address: usize): Layer {
  return changetype<Layer>(address);
}

/** Sets the first layer's weighted sums from the tile's runs, then adds its dense lines. */
// deno-fmt-ignore
export function forwardFirstLayer(
  work: Workspace, weights: usize, rows: usize, runs: usize, dense: usize, denseInputs: usize,
): void {
  const layer = layerAt(work.firstLayer);
  const line = work.lineBytes, rowBytes = layer.rowBytes, span = vectorSpan(rows);
  sumEntries(runs, rows, weights, work.byRow, rowBytes);
  // The lanes past the last row have a weight of 0, but their values must still be finite.
  const spare = span / REAL - rows;
  if (spare > 0) memory.fill(work.byRow + rows * rowBytes, 0, spare * rowBytes);
  toLines(work.byRow, rowBytes, layer.values, line, span);
  multiply(
    layer.outputs, span, true, denseInputs,
    layer.values, line, weights + rowBytes, REAL, rowBytes, dense, line,
  );
}

/** Carries the first layer's weighted sums on to the last layer's. */
// deno-fmt-ignore
export function forward(work: Workspace, weights: usize, span: usize, keep: f64, seed: u32): void {
  const line = work.lineBytes;
  for (let at = work.firstLayer; at < work.lastLayer; at += offsetof<Layer>()) {
    const below = layerAt(at), layer = layerAt(at + offsetof<Layer>());
    activate(work, below, span);
    if (keep < 1) dropOut(work, below, span, keep, seed ^ (layer.matrix as u32) * 0x9e3779b1);
    multiply(
      layer.outputs, span, false, layer.inputs + 1,
      layer.values, line, weights + layer.matrix, REAL, layer.rowBytes, below.values - line, line,
    );
  }
}

/** Adds these lines of inputs, times the layer's deltas, to rows of its gradient. */
// deno-fmt-ignore
function addGradient(
  work: Workspace, layer: Layer, rows: usize, inputs: usize, count: usize, gradient: usize,
): void {
  const line = work.lineBytes, rowBytes = layer.rowBytes;
  toRows(work.byRow, rowBytes, layer.deltas, line, vectorSpan(rows));
  multiply(count, rowBytes, true, rows, gradient, rowBytes, inputs, line, REAL, work.byRow, rowBytes);
}

/** Carries the last layer's deltas back to the first, adding the later layers' gradients. */
// deno-fmt-ignore
export function backward(
  work: Workspace, weights: usize, gradient: usize, rows: usize, keep: f64,
): void {
  const line = work.lineBytes, span = vectorSpan(rows);
  for (let at = work.lastLayer; at > work.firstLayer; at -= offsetof<Layer>()) {
    const layer = layerAt(at), below = layerAt(at - offsetof<Layer>());
    const rowBytes = layer.rowBytes, matrix = layer.matrix;
    if (layer.outputs <= FEW_OUTPUTS && keep === 1) {
      backThroughFew(work, layer, below, weights + matrix, gradient + matrix, span);
      continue;
    }
    addGradient(work, layer, rows, below.values - line, layer.inputs + 1, gradient + matrix);
    multiply(
      layer.inputs, span, false, layer.outputs,
      below.deltas, line, weights + matrix + rowBytes, rowBytes, REAL, layer.deltas, line,
    );
    differentiate(work, below, span, keep);
  }
}

/** Adds the first layer's gradient: the reverse of `forwardFirstLayer`. */
// deno-fmt-ignore
export function backwardFirstLayer(
  work: Workspace, gradient: usize, rows: usize, runs: usize, dense: usize, denseInputs: usize,
): void {
  const layer = layerAt(work.firstLayer);
  addGradient(work, layer, rows, dense, denseInputs, gradient + layer.rowBytes);
  scatterEntries(runs, rows, gradient, work.byRow, layer.rowBytes);
}
