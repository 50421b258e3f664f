// The cross-entropy of softmax and its derivatives, four rows at a time.
import { partStart } from "./helpers.ts";
import { classCount, labels, lineBytes, order, probabilities } from "./layout.ts";
import { rowGradients, scores, trainingRows } from "./layout.ts";

const LN2: f64 = 0.6931471805599453;

// @inline
function multiplyAdd(a: v128, b: v128, c: f32): v128 {
  return f32x4.add(f32x4.mul(a, b), f32x4.splat(c));
}

/** e^x for x <= 0, as 2^n × 2^r with r within a half. The floor keeps subnormal numbers away. */
// @inline
function exp(x: v128): v128 {
  const power = f32x4.mul(f32x4.pmax(x, f32x4.splat(-40)), f32x4.splat(1.44269504));
  // Adding 1.5 × 2^23 rounds, and leaves n in the lowest bits.
  const magic = f32x4.splat(12582912), n = f32x4.add(power, magic);
  const r = f32x4.sub(power, f32x4.sub(n, magic));
  let series = multiplyAdd(r, f32x4.splat(1.540353e-4), 1.3333558e-3);
  series = multiplyAdd(r, multiplyAdd(r, series, 9.6181291e-3), 5.5504109e-2);
  series = multiplyAdd(r, multiplyAdd(r, series, 0.24022651), 0.69314718);
  return i32x4.add(multiplyAdd(r, series, 1), i32x4.shl(n, 23));
}

/** ln x for x from 1 to 16, by the series of atanh. The standard library's would need a table. */
function log(x: f64): f64 {
  const root = sqrt(sqrt(sqrt(x)));
  const s = (root - 1) / (root + 1);
  let series: f64 = 0;
  for (let k: f64 = 13; k >= 1; k -= 2) series = series * s * s + 1 / k;
  return 16 * s * series;
}

// @inline
function sumOfLanes(x: v128): f64 {
  return f64(f32x4.extract_lane(x, 0)) + f64(f32x4.extract_lane(x, 1)) +
    f64(f32x4.extract_lane(x, 2)) + f64(f32x4.extract_lane(x, 3));
}

/** Which of the four rows from `row` on lie from `first` up to `end`. */
// @inline
function within(row: usize, first: usize, end: usize): v128 {
  const rows = i32x4.add(i32x4.splat(i32(row)), i32x4(0, 1, 2, 3));
  return v128.and(
    i32x4.ge_s(rows, i32x4.splat(i32(first))),
    i32x4.lt_s(rows, i32x4.splat(i32(end))),
  );
}

/** Turns the scores of these rows into probabilities, and returns the sum of their losses. */
export function softmax(part: usize, parts: usize, first: usize, end: usize): f64 {
  const line = lineBytes, size = classCount * line, from = scores, to = probabilities;
  const vectors = (end + 3) / 4 - first / 4;
  const last = (first / 4 + partStart(part + 1, parts, vectors)) * 16;
  const one = f32x4.splat(1);
  // The sum of logarithms is the logarithm of a product, whose exponents are moved out as it grows.
  let product = one, exponents = i32x4.splat(0), gaps = f32x4.splat(0);
  for (let at = (first / 4 + partStart(part, parts, vectors)) * 16; at < last; at += 16) {
    let highest = v128.load(from + at);
    for (let k = at + line; k < size; k += line) highest = f32x4.pmax(highest, v128.load(from + k));
    let label = v128.load(labels + at), total = f32x4.splat(0), gap = total;
    for (let k = at; k < size; k += line) {
      const score = f32x4.sub(v128.load(from + k), highest);
      const weight = exp(score);
      v128.store(to + k, weight);
      total = f32x4.add(total, weight);
      gap = v128.or(gap, v128.and(score, i32x4.eq(label, i32x4.splat(0))));
      label = i32x4.sub(label, i32x4.splat(1));
    }
    const inverse = f32x4.div(one, total);
    for (let k = at; k < size; k += line) v128.store(to + k, f32x4.mul(v128.load(to + k), inverse));

    const counted = within(at / 4, first, end);
    gaps = f32x4.sub(gaps, v128.and(gap, counted));
    product = f32x4.mul(product, v128.bitselect(total, one, counted));
    exponents = i32x4.add(exponents, i32x4.sub(i32x4.shr_u(product, 23), i32x4.splat(127)));
    product = v128.or(v128.and(product, i32x4.splat(0x7fffff)), one);
  }
  const mantissa = f64(f32x4.extract_lane(product, 0)) * f32x4.extract_lane(product, 1) *
    f32x4.extract_lane(product, 2) * f32x4.extract_lane(product, 3);
  return sumOfLanes(gaps) + sumOfLanes(f32x4.convert_i32x4_s(exponents)) * LN2 + log(mantissa);
}

/** The gradient of four rows' losses by their scores for class `k`. */
// @inline
function errorAt(at: usize, probability: v128, k: usize): v128 {
  const isLabel = i32x4.eq(v128.load(labels + at), i32x4.splat(i32(k)));
  return f32x4.sub(probability, v128.and(isLabel, f32x4.splat(1)));
}

/** The sum of the sizes of the training rows' gradients. It bounds every sum in a histogram. */
export function totalError(part: usize, parts: usize, k: usize): f64 {
  const line = probabilities + k * lineBytes, end = trainingRows, vectors = (end + 3) / 4;
  const last = partStart(part + 1, parts, vectors) * 16;
  let total = f32x4.splat(0);
  for (let at = partStart(part, parts, vectors) * 16; at < last; at += 16) {
    const error = f32x4.abs(errorAt(at, v128.load(line + at), k));
    total = f32x4.add(total, v128.and(error, within(at / 4, 0, end)));
  }
  return sumOfLanes(total);
}

/** Writes each training row's gradient and Hessian, times `scale`, as whole numbers. */
export function gradients(part: usize, parts: usize, k: usize, scale: f32): void {
  const line = probabilities + k * lineBytes, out = rowGradients, vectors = (trainingRows + 3) / 4;
  const last = partStart(part + 1, parts, vectors) * 16;
  const scales = f32x4.splat(scale);
  for (let at = partStart(part, parts, vectors) * 16; at < last; at += 16) {
    const p = v128.load(line + at);
    const curvature = f32x4.mul(p, f32x4.sub(f32x4.splat(1), p));
    const g = i32x4.trunc_sat_f32x4_s(f32x4.nearest(f32x4.mul(errorAt(at, p, k), scales)));
    const h = i32x4.trunc_sat_f32x4_s(f32x4.nearest(f32x4.mul(curvature, scales)));
    v128.store(out + 2 * at, v128.shuffle<i32>(g, h, 0, 4, 1, 5));
    v128.store(out + 2 * at, v128.shuffle<i32>(g, h, 2, 6, 3, 7), 16);
  }
}

/** Adds a leaf's value to the scores for class `k` of a range of `order`. */
export function addToScores(start: usize, end: usize, k: usize, value: f32): void {
  const line = scores + k * lineBytes;
  for (let at = order + start * 4, last = order + end * 4; at < last; at += 4) {
    const score = line + load<u32>(at) * 4;
    store<f32>(score, load<f32>(score) + value);
  }
}
