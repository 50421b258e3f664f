// One step of AdamW (Kingma and Ba; Loshchilov and Hutter).
import { add, div, madd, mul, partStart, splat, sub, VECTOR } from "./lanes.ts";
import type { Real } from "./precision.ts";
import { toKnots, toRamps } from "./ramps.ts";
import { type Adam, Segment } from "./records.ts";

/** Anything smaller becomes 0 before it can decay into slow subnormal numbers. */
const TINY: f64 = 1e-18;

// The settings of the step under way.
let gradientScale: f64, rate: f64, epsilon: f64, beta1: f64, beta2: f64, l2: f64, decay: f64;

// @inline
function flushed(x: v128, tiny: v128): v128 {
  return v128.andnot(x, v128.lt<Real>(v128.abs<Real>(x), tiny));
}

/** Gathers the gradients of a batch's parts into the first, scaled, with the penalty's added. */
function sumParts(adam: Adam, start: usize, end: usize, penalty: f64): void {
  const weights = adam.weights;
  const gradients = adam.gradients;
  const stride = adam.gradientBytes;
  const size = adam.gradientCount * stride;
  const scale = splat(gradientScale);
  const l2Factor = splat(penalty);
  for (let at = start; at < end; at += VECTOR) {
    let sum = v128.load(gradients + at);
    for (let other = stride; other < size; other += stride) {
      sum = add(sum, v128.load(gradients + at + other));
    }
    v128.store(gradients + at, madd(sum, scale, mul(l2Factor, v128.load(weights + at))));
  }
}

// deno-fmt-ignore
function updateWeights(adam: Adam, start: usize, end: usize, decayRate: f64): void {
  const weights = adam.weights, gradient = adam.gradients, means = adam.means, squares = adam.squares;
  const fresh1 = splat(1 - beta1), fresh2 = splat(1 - beta2), kept = splat(1 - decayRate);
  const step = splat(-rate), floor = splat(epsilon), tiny = splat(TINY), tinySquare = splat(TINY * TINY);
  for (let at = start; at < end; at += VECTOR) {
    const g = v128.load(gradient + at);
    let mean = v128.load(means + at), square = v128.load(squares + at);
    mean = flushed(madd(sub(g, mean), fresh1, mean), tiny);
    square = madd(sub(madd(g, g, tinySquare), square), fresh2, square);
    v128.store(means + at, mean);
    v128.store(squares + at, square);
    const direction = div(mean, add(v128.sqrt<Real>(square), floor));
    v128.store(weights + at, flushed(madd(direction, step, mul(v128.load(weights + at), kept)), tiny));
  }
}

function clear(adam: Adam, start: usize, end: usize): void {
  for (let i: usize = 0; i < adam.gradientCount; i++) {
    const gradient = adam.gradients + i * adam.gradientBytes;
    for (let at = gradient + start; at < gradient + end; at += VECTOR) v128.store(at, splat(0));
  }
}

function updateRows(adam: Adam, segment: Segment, row: usize, rows: usize, clears: bool): void {
  const start = segment.start + row * segment.rowBytes;
  const end = start + rows * segment.rowBytes;
  sumParts(adam, start, end, segment.isBias ? 0 : l2);
  if (segment.rampMeans) toRamps(segment, adam.weights, adam.gradients);
  updateWeights(adam, start, end, segment.isBias ? 0 : decay);
  if (segment.rampMeans) toKnots(segment, adam.weights);
  if (clears) clear(adam, start, end);
}

function updateMarked(adam: Adam, segment: Segment): void {
  const marks = segment.marks;
  for (let row: usize = 0, rows = segment.rows; row < rows; row++) {
    if (!load<u8>(marks + row)) continue;
    store<u8>(marks + row, 0);
    updateRows(adam, segment, row, 1, true);
  }
}

/**
 * Updates one part of the segments. The host has folded the bias corrections into `stepRate` and
 * `stepEpsilon`. With `clears`, it leaves the gradients at 0, for a pass that marks.
 */
export function adamStep(
  part: usize,
  parts: usize,
  adam: Adam,
  clears: bool,
  scale: f64,
  stepRate: f64,
  stepEpsilon: f64,
  meanKept: f64,
  squareKept: f64,
  penalty: f64,
  decayRate: f64,
): void {
  gradientScale = scale;
  rate = stepRate;
  epsilon = stepEpsilon;
  beta1 = meanKept;
  beta2 = squareKept;
  l2 = penalty;
  decay = decayRate;
  const end = partStart(adam.segmentCount, part + 1, parts);
  for (let i = partStart(adam.segmentCount, part, parts); i < end; i++) {
    const segment = changetype<Segment>(adam.segments + i * offsetof<Segment>());
    if (segment.marks) updateMarked(adam, segment);
    else updateRows(adam, segment, 0, segment.rows, clears);
  }
}
