// The hidden layers' activations, each beside its derivative, and dropout.
import { exponential } from "./elementary.ts";
import { add, all, atLeast, atMost, IS_SINGLE, mul, nmadd, ONE, sub, VECTOR } from "./lanes.ts";
import type { Real } from "./precision.ts";
import type { Layer, Workspace } from "./records.ts";

/** In the order of `ACTIVATIONS` in mlp/state.ts. */
export const SIGMOID: u32 = 0;
const RELU: u32 = 1;
const TANH: u32 = 2;

/** The sigmoid is flat beyond this, and stopping here keeps slow subnormal numbers away. */
const HIGHEST = all(IS_SINGLE ? 30 : 200);
const LOWEST = all(IS_SINGLE ? -30 : -200);

// @inline
function sigmoid(z: v128): v128 {
  return exponential(atMost(atLeast(z, LOWEST), HIGHEST), true);
}

// @inline
function rule(kind: u32, z: v128): v128 {
  if (kind === SIGMOID) return sigmoid(z);
  if (kind === RELU) return atLeast(z, all(0));
  const half = sigmoid(add(z, z));
  return sub(add(half, half), ONE);
}

/** The derivative, from the rule's own output. */
// @inline
export function slope(kind: u32, a: v128): v128 {
  if (kind === SIGMOID) return nmadd(a, a, a);
  if (kind === RELU) return v128.and(v128.gt<Real>(a, all(0)), ONE);
  return nmadd(a, a, ONE);
}

// @inline
function applyRule(kind: u32, layer: Layer, lineBytes: usize, span: usize): void {
  const end = layer.values + layer.outputs * lineBytes;
  for (let line = layer.values; line < end; line += lineBytes) {
    for (let at = line; at < line + span; at += VECTOR) v128.store(at, rule(kind, v128.load(at)));
  }
}

// @inline
function applySlope(kind: u32, layer: Layer, lineBytes: usize, span: usize, keep: f64): void {
  const end = layer.values + layer.outputs * lineBytes;
  const toDeltas = layer.deltas - layer.values;
  const kept = all(keep);
  const boost = all(1 / keep);
  for (let line = layer.values; line < end; line += lineBytes) {
    for (let at = line; at < line + span; at += VECTOR) {
      const a = v128.load(at);
      // A unit that was dropped is known by its value of exactly 0.
      const factor = keep === 1
        ? slope(kind, a)
        : v128.and(mul(slope(kind, mul(a, kept)), boost), v128.ne<Real>(a, all(0)));
      v128.store(at + toDeltas, mul(v128.load(at + toDeltas), factor));
    }
  }
}

/** Turns a layer's weighted sums into its values. */
export function activate(work: Workspace, layer: Layer, span: usize): void {
  if (work.activation === SIGMOID) applyRule(SIGMOID, layer, work.lineBytes, span);
  else if (work.activation === RELU) applyRule(RELU, layer, work.lineBytes, span);
  else applyRule(TANH, layer, work.lineBytes, span);
}

/** Turns the slopes against a layer's values into slopes against its weighted sums. */
export function differentiate(work: Workspace, layer: Layer, span: usize, keep: f64): void {
  const lineBytes = work.lineBytes;
  if (work.activation === RELU) applySlope(RELU, layer, lineBytes, span, keep);
  else if (work.activation === TANH) applySlope(TANH, layer, lineBytes, span, keep);
  else if (keep === 1) applySlope(SIGMOID, layer, lineBytes, span, 1);
  else applySlope(SIGMOID, layer, lineBytes, span, keep);
}

/** Scrambles each 32-bit lane, so that counting gives independent draws. */
// @inline
function scramble(x: v128): v128 {
  x = i32x4.mul(v128.xor(x, i32x4.shr_u(x, 16)), i32x4.splat(0x7feb352d));
  return i32x4.mul(v128.xor(x, i32x4.shr_u(x, 15)), i32x4.splat(0x846ca68b));
}

/** Keeps each value with probability `keep`, enlarged to make up for the rest, which become 0. */
export function dropOut(work: Workspace, layer: Layer, span: usize, keep: f64, seed: u32): void {
  const lineBytes = work.lineBytes;
  const end = layer.values + layer.outputs * lineBytes;
  const threshold = i32x4.splat(((keep - 0.5) * 4294967295) as i32);
  const boost = all(1 / keep);
  // Both halves of an f64 lane draw the same number, so the comparison masks all of it.
  const lanes = IS_SINGLE ? i32x4(0, 1, 2, 3) : i32x4(0, 0, 1, 1);
  let counter = i32x4.add(scramble(i32x4.splat(seed)), lanes);
  for (let line = layer.values; line < end; line += lineBytes) {
    for (let at = line; at < line + span; at += VECTOR) {
      const stays = i32x4.lt_s(scramble(counter), threshold);
      v128.store(at, v128.and(mul(v128.load(at), boost), stays));
      counter = i32x4.add(counter, i32x4.splat(4));
    }
  }
}
