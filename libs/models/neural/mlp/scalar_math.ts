/**
 * The arithmetic of assembly/ in f64 without fused multiply-adds, operation for operation, so that
 * the scalar forward pass has the bits of the kernel's.
 *
 * @module
 */
import type { Activation } from "./state.ts";

const LOG2E = 1 / Math.LN2;
const EXPONENT_BIAS = 1023;
/** Adding this rounds a number to a whole one. */
const ROUNDER = 1.5 * 2 ** 52 + EXPONENT_BIAS;
const POWERS_OF_TWO = new Float64Array(2 * EXPONENT_BIAS);
POWERS_OF_TWO[1] = 2.2250738585072014e-308;
for (let i = 2; i < POWERS_OF_TWO.length; i++) POWERS_OF_TWO[i] = 2 * POWERS_OF_TWO[i - 1];

const C = Math.LN2 * Math.LN2;
const P0 = 665280 / (C * C * C);
const P1 = 332640 / (Math.LN2 * C * C);
const P2 = 75600 / (C * C);
const P3 = 10080 / (Math.LN2 * C);
const P4 = 840 / C;
const P5 = 42 / Math.LN2;

const MAX_SIGMOID_INPUT = 200;
const MIN_LOGIT = -650;

function exponential(x: number, logistic: boolean): number {
  const n = x * LOG2E + ROUNDER - ROUNDER;
  const f = x * LOG2E - n;
  const u = f * f;
  const even = ((u + P4) * u + P2) * u + P0;
  const odd = ((u * P5 + P3) * u + P1) * f;
  const above = POWERS_OF_TWO[n + EXPONENT_BIAS | 0] * (even + odd);
  const below = even - odd;
  return above / (logistic ? above + below : below);
}

function sigmoid(z: number): number {
  return exponential(Math.min(Math.max(z, -MAX_SIGMOID_INPUT), MAX_SIGMOID_INPUT), true);
}

export function activate(activation: Activation, z: number): number {
  if (activation === "sigmoid") return sigmoid(z);
  if (activation === "relu") return z < 0 ? 0 : z;
  return 2 * sigmoid(z + z) - 1;
}

/** Turns logits into probabilities, in place. */
export function softmax(logits: Float64Array): void {
  let highest = logits[0];
  for (let k = 1; k < logits.length; k++) highest = Math.max(highest, logits[k]);
  let total = 0;
  for (let k = 0; k < logits.length; k++) {
    total += logits[k] = exponential(Math.max(logits[k] - highest, MIN_LOGIT), false);
  }
  for (let k = 0; k < logits.length; k++) logits[k] /= total;
}
