import { arraySpace, type Objective } from "@perspec/compute/solvers";
import type { Numbers } from "@perspec/table";
import type { DesignMatrix } from "./design.ts";
import { addPenalty } from "./objective.ts";

/** A batch of this many rows stays in the cache between its two products. */
const BATCH_ROWS = 1024;

function labelSigns(labels: Numbers, positive: number): Int8Array {
  const signs = new Int8Array(labels.length);
  for (let row = 0; row < signs.length; row++) signs[row] = 2 * +(labels[row] === positive) - 1;
  return signs;
}

/** Sums the loss of `count` rows from `start` on, and replaces each margin by the derivative. */
function hingeLoss(signs: Int8Array, margins: Float64Array, start: number, count: number): number {
  let loss = 0;
  for (let i = 0; i < count; i++) {
    const sign = signs[start + i];
    const shortfall = 1 - sign * margins[i];
    const isShort = +(shortfall > 0);
    loss += isShort * shortfall;
    margins[i] = -sign * isShort;
  }
  return loss;
}

function sumFirst(values: Float64Array, count: number): number {
  let sum = 0;
  for (let i = 0; i < count; i++) sum += values[i];
  return sum;
}

/** The mean hinge loss of one class against the rest, with the penalty. */
export function hingeObjective(
  design: DesignMatrix,
  labels: Numbers,
  positive: number,
  l2: Float64Array,
): Objective {
  const { rows, width, blocks, expandedLength } = design;
  const signs = labelSigns(labels, positive);
  const [expanded, sums] = [new Float64Array(expandedLength), new Float64Array(expandedLength)];
  const margins = new Float64Array(BATCH_ROWS);

  function batchLoss(start: number, end: number): number {
    margins.fill(expanded[width]);
    for (const block of blocks) block.multiply(expanded, start, end, margins);
    const total = hingeLoss(signs, margins, start, end - start);
    sums[width] += sumFirst(margins, end - start);
    for (const block of blocks) block.accumulate(margins, start, end, sums);
    return total;
  }

  function evaluate(weights: Float64Array, gradient: Float64Array): number {
    design.expand(weights, expanded);
    sums.fill(0);
    let total = 0;
    for (let start = 0; start < rows; start += BATCH_ROWS) {
      total += batchLoss(start, Math.min(start + BATCH_ROWS, rows));
    }
    design.contract(sums, gradient);
    return total / rows + addPenalty(l2, weights, gradient);
  }

  return { space: arraySpace(l2.length), evaluate };
}
