/**
 * Sums the loss of `count` rows from `start` on. `margins` has an array for each weight vector, in
 * which it replaces each row's margin by the loss's derivative.
 */
export type Loss = (margins: readonly Float64Array[], start: number, count: number) => number;

const STEPS_PER_UNIT = 32;
const TABLE_LIMIT = 40;
const EXP_TABLE = Float64Array.from(
  { length: TABLE_LIMIT * STEPS_PER_UNIT + 1 },
  (_, i) => Math.exp(-i / STEPS_PER_UNIT),
);

/** e^-x for x from 0, to rounding. The compiler inlines it, which it cannot do for `Math.exp`. */
function expOfMinus(x: number): number {
  if (!(x < TABLE_LIMIT)) return Math.exp(-x);
  const step = (x * STEPS_PER_UNIT + 0.5) | 0;
  const r = step / STEPS_PER_UNIT - x;
  const u = r * r;
  const series = 1 + r + u * (1 / 2 + r * (1 / 6) + u * (1 / 24 + r * (1 / 120) + u * (1 / 720)));
  return EXP_TABLE[step] * series;
}

/** Logarithms are summed as the logarithm of a product, which is taken before it could overflow. */
const MAX_PRODUCT = 1e200;

/** `signs` is 1 for a row of class 1, and -1 for one of class 0. */
export function logisticLoss(signs: Int8Array): Loss {
  return ([margins], start, count) => {
    let loss = 0;
    let product = 1;
    for (let i = 0; i < count; i++) {
      const sign = signs[start + i];
      const margin = sign * margins[i];
      const size = Math.abs(margin);
      const odds = expOfMinus(size);
      // Without branches, since the processor cannot predict which rows are classified wrongly.
      const isWrong = +(margin < 0);
      loss += isWrong * size;
      product *= 1 + odds;
      margins[i] = -sign * (odds + isWrong * (1 - odds)) / (1 + odds);
      if (product < MAX_PRODUCT) continue;
      loss += Math.log(product);
      product = 1;
    }
    return loss + Math.log(product);
  };
}

export function softmaxLoss(labels: Int32Array): Loss {
  return (margins, start, count) => {
    const classCount = margins.length;
    let loss = 0;
    let product = 1;
    for (let i = 0; i < count; i++) {
      const own = margins[labels[start + i]];
      let largest = own[i];
      for (let k = 0; k < classCount; k++) largest = Math.max(largest, margins[k][i]);
      loss += largest - own[i];
      let sum = 0;
      for (let k = 0; k < classCount; k++) {
        sum += margins[k][i] = expOfMinus(largest - margins[k][i]);
      }
      const factor = 1 / sum;
      for (let k = 0; k < classCount; k++) margins[k][i] *= factor;
      own[i] -= 1;
      product *= sum;
      if (product < MAX_PRODUCT) continue;
      loss += Math.log(product);
      product = 1;
    }
    return loss + Math.log(product);
  };
}

export function hingeLoss(signs: Int8Array): Loss {
  return ([margins], start, count) => {
    let loss = 0;
    for (let i = 0; i < count; i++) {
      const sign = signs[start + i];
      const shortfall = 1 - sign * margins[i];
      const isShort = +(shortfall > 0);
      loss += isShort * shortfall;
      margins[i] = -sign * isShort;
    }
    return loss;
  };
}
