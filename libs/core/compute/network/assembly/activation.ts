// The hidden layers' activations, each beside its derivative, and dropout.
import { exponential } from "./elementary.ts";
import { add, atLeast, atMost, IS_SINGLE, mul, nmadd, ONE, splat, sub, VECTOR } from "./lanes.ts";
import type { Real } from "./precision.ts";
import type { Layer, Workspace } from "./records.ts";

/** In the order of `ACTIVATIONS` in ../kernel.ts. */
export const SIGMOID: u32 = 0;
const RELU: u32 = 1;
const TANH: u32 = 2;

/** The sigmoid is flat beyond this, and stopping here keeps slow subnormal numbers away. */
const MAX_INPUT = splat(IS_SINGLE ? 30 : 200);
const MIN_INPUT = splat(IS_SINGLE ? -30 : -200);

// @inline
function sigmoid(z: v128): v128 {
  return exponential(atMost(atLeast(z, MIN_INPUT), MAX_INPUT), true);
}

// @inline
function activation(kind: u32, z: v128): v128 {
  if (kind === SIGMOID) return sigmoid(z);
  if (kind === RELU) return atLeast(z, splat(0));
  const half = sigmoid(add(z, z));
  return sub(add(half, half), ONE);
}

/** The derivative, from the activation's own output. */
// @inline
export function derivative(kind: u32, a: v128): v128 {
  if (kind === SIGMOID) return nmadd(a, a, a);
  if (kind === RELU) return v128.and(v128.gt<Real>(a, splat(0)), ONE);
  return nmadd(a, a, ONE);
}

// @inline
function applyActivation(kind: u32, layer: Layer, lineBytes: usize, span: usize): void {
  const end = layer.values + layer.outputs * lineBytes;
  for (let line = layer.values; line < end; line += lineBytes) {
    for (let at = line; at < line + span; at += VECTOR) {
      v128.store(at, activation(kind, v128.load(at)));
    }
  }
}

// @inline
function applyDerivative(kind: u32, layer: Layer, lineBytes: usize, span: usize, keep: f64): void {
  const end = layer.values + layer.outputs * lineBytes;
  const toDeltas = layer.deltas - layer.values;
  const kept = splat(keep);
  const boost = splat(1 / keep);
  for (let line = layer.values; line < end; line += lineBytes) {
    for (let at = line; at < line + span; at += VECTOR) {
      const a = v128.load(at);
      // A unit that was dropped is known by its value of exactly 0.
      const factor = keep === 1
        ? derivative(kind, a)
        : v128.and(mul(derivative(kind, mul(a, kept)), boost), v128.ne<Real>(a, splat(0)));
      v128.store(at + toDeltas, mul(v128.load(at + toDeltas), factor));
    }
  }
}

/** Turns a layer's weighted sums into its values. */
export function activate(work: Workspace, layer: Layer, span: usize): void {
  if (work.activation === SIGMOID) applyActivation(SIGMOID, layer, work.lineBytes, span);
  else if (work.activation === RELU) applyActivation(RELU, layer, work.lineBytes, span);
  else applyActivation(TANH, layer, work.lineBytes, span);
}

/** Turns the derivatives against a layer's values into derivatives against its weighted sums. */
export function differentiate(work: Workspace, layer: Layer, span: usize, keep: f64): void {
  const lineBytes = work.lineBytes;
  if (work.activation === RELU) applyDerivative(RELU, layer, lineBytes, span, keep);
  else if (work.activation === TANH) applyDerivative(TANH, layer, lineBytes, span, keep);
  else if (keep === 1) applyDerivative(SIGMOID, layer, lineBytes, span, 1);
  else applyDerivative(SIGMOID, layer, lineBytes, span, keep);
}

/** Hashes each 32-bit lane, so that counting gives independent draws. */
// @inline
function hash(x: v128): v128 {
  x = i32x4.mul(v128.xor(x, i32x4.shr_u(x, 16)), i32x4.splat(0x7feb352d));
  return i32x4.mul(v128.xor(x, i32x4.shr_u(x, 15)), i32x4.splat(0x846ca68b));
}

/** Keeps each value with probability `keep`, scaled up to make up for the rest, which become 0. */
export function dropOut(work: Workspace, layer: Layer, span: usize, keep: f64, seed: u32): void {
  const lineBytes = work.lineBytes;
  const end = layer.values + layer.outputs * lineBytes;
  const threshold = i32x4.splat(((keep - 0.5) * 4294967295) as i32);
  const boost = splat(1 / keep);
  // Both halves of an f64 lane draw the same number, so the comparison masks all of it.
  const lanes = IS_SINGLE ? i32x4(0, 1, 2, 3) : i32x4(0, 0, 1, 1);
  let counter = i32x4.add(hash(i32x4.splat(seed)), lanes);
  for (let line = layer.values; line < end; line += lineBytes) {
    for (let at = line; at < line + span; at += VECTOR) {
      const isKept = i32x4.lt_s(hash(counter), threshold);
      v128.store(at, v128.and(mul(v128.load(at), boost), isKept));
      counter = i32x4.add(counter, i32x4.splat(4));
    }
  }
}
