// The last layer: probabilities, their cross-entropy, and its derivative.
import { exponential, logarithm } from "./elementary.ts";
import {
  add,
  atLeast,
  div,
  IS_SINGLE,
  madd,
  mul,
  ONE,
  splat,
  sub,
  sumOfLanes,
  VECTOR,
} from "./lanes.ts";
import type { Real } from "./precision.ts";
import type { Layer } from "./records.ts";

/** A logit is held within this of the highest, so that its exponential stays a normal number. */
const MIN_LOGIT = splat(IS_SINGLE ? -30 : -650);
const SIGN = splat(-0.0);

/** Lowers each row's sums so that the highest is 0, and writes their exponentials as deltas. */
function exponentiate(layer: Layer, lineBytes: usize, span: usize): void {
  const first = layer.values;
  const size = layer.outputs * lineBytes;
  const toDeltas = layer.deltas - first;
  for (let top = first; top < first + span; top += VECTOR) {
    let highest = v128.load(top);
    for (let at = top + lineBytes; at < top + size; at += lineBytes) {
      highest = atLeast(v128.load(at), highest);
    }
    for (let at = top; at < top + size; at += lineBytes) {
      v128.store(at, sub(v128.load(at), highest));
    }
  }
  for (let line = first; line < first + size; line += lineBytes) {
    for (let at = line; at < line + span; at += VECTOR) {
      v128.store(at + toDeltas, exponential(atLeast(v128.load(at), MIN_LOGIT), false));
    }
  }
}

// @inline
function sumClasses(top: usize, size: usize, lineBytes: usize): v128 {
  let total = v128.load(top);
  for (let at = top + lineBytes; at < top + size; at += lineBytes) {
    total = add(total, v128.load(at));
  }
  return total;
}

/** Leaves each class's probabilities in its line of deltas. */
export function softmax(layer: Layer, lineBytes: usize, span: usize): void {
  exponentiate(layer, lineBytes, span);
  const size = layer.outputs * lineBytes;
  for (let top = layer.deltas; top < layer.deltas + span; top += VECTOR) {
    const total = sumClasses(top, size, lineBytes);
    for (let at = top; at < top + size; at += lineBytes) v128.store(at, div(v128.load(at), total));
  }
}

/** With two classes, the loss and the deltas depend only on the difference of the two logits. */
function binaryCrossEntropy(layer: Layer, lineBytes: usize, span: usize, tile: usize): f64 {
  const values = layer.values;
  const deltas = layer.deltas;
  // Two short loops overlap their iterations better than one long one.
  for (let at: usize = 0; at < span; at += VECTOR) {
    const gap = sub(v128.load(values + lineBytes + at), v128.load(values + at));
    const odds = exponential(atLeast(v128.or(gap, SIGN), MIN_LOGIT), false);
    v128.store(values + at, gap);
    v128.store(deltas + at, odds);
  }
  // Neighbouring rows mostly weigh the same, so their totals are multiplied and share a logarithm.
  // Each is at most 2, and a tile has too few rows for that to overflow.
  const usual = v128.load(tile + lineBytes);
  let loss = splat(0);
  let product = ONE;
  for (let at: usize = 0; at < span; at += VECTOR) {
    const flip = v128.and(v128.eq<Real>(v128.load(tile + at), ONE), SIGN);
    const weight = v128.load(tile + lineBytes + at);
    const margin = v128.xor(v128.load(values + at), flip);
    const odds = v128.load(deltas + at);
    const total = add(ONE, odds);
    const isWrong = v128.gt<Real>(margin, splat(0));
    const error = div(mul(weight, atLeast(odds, v128.and(isWrong, ONE))), total);
    v128.store(deltas + at, v128.xor(v128.xor(error, flip), SIGN));
    v128.store(deltas + lineBytes + at, v128.xor(error, flip));
    loss = madd(weight, v128.and(isWrong, margin), loss);
    if (v128.any_true(v128.xor(weight, usual))) loss = madd(weight, logarithm(total), loss);
    else product = mul(product, total);
  }
  return sumOfLanes(madd(usual, logarithm(product), loss));
}

/** The weighted cross-entropy of a tile whose first lines are its labels and weights. Sets deltas. */
export function crossEntropy(layer: Layer, lineBytes: usize, span: usize, tile: usize): f64 {
  if (layer.outputs === 2) return binaryCrossEntropy(layer, lineBytes, span, tile);
  exponentiate(layer, lineBytes, span);
  const deltas = layer.deltas;
  const size = layer.outputs * lineBytes;
  const toValues = layer.values - deltas;
  let loss = splat(0);
  for (let offset: usize = 0; offset < span; offset += VECTOR) {
    const top = deltas + offset;
    const weight = v128.load(tile + lineBytes + offset);
    const total = sumClasses(top, size, lineBytes);
    const scale = div(weight, total);
    let countdown = v128.load(tile + offset);
    let ownLogit = splat(0);
    for (let at = top; at < top + size; at += lineBytes) {
      const isOwn = v128.eq<Real>(countdown, splat(0));
      ownLogit = v128.or(ownLogit, v128.and(isOwn, v128.load(at + toValues)));
      v128.store(at, sub(mul(v128.load(at), scale), v128.and(isOwn, weight)));
      countdown = sub(countdown, ONE);
    }
    loss = madd(weight, sub(logarithm(total), ownLogit), loss);
  }
  return sumOfLanes(loss);
}
