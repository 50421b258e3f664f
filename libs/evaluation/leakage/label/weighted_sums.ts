/** The search for a weighted sum of two or three columns, or of their logarithms, that gives the label. */
import { gather, rowsWhere } from "@perspec/table";
import { MISSING, type Variable } from "../variables.ts";
import { type Derived, explainedVariance, type LabelSample } from "./label_sample.ts";

/** The columns are chosen from this many, those that say most about the label alone. */
const MAX_CANDIDATES = 12;
/**
 * The share of a sum's variance that lies between the classes. Limits on a sum give about 0.65 to
 * 0.75 with two classes. Much less is no rule, and much more means clusters with a gap between them.
 */
const EXPLAINED = { min: 0.35, max: 0.8 };
const NEWTON_STEPS = 12;
const RIDGE = 1e-4;

/** A variable or its logarithm, with a mean of 0 and a deviation of 1. A missing value is 0. */
interface Term {
  readonly variable: Variable;
  readonly values: Float64Array;
  readonly deviation: number;
}

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** There is no term for a constant, nor for the logarithm of a variable that is not positive. */
function toTerm(variable: Variable, isLog: boolean): Term | [] {
  const all = variable.values.map((value) => isLog && value !== MISSING ? Math.log(value) : value);
  const known = all.filter((_, row) => variable.values[row] !== MISSING);
  const mean = known.reduce((sum, value) => sum + value, 0) / known.length;
  const centred = all.map((value) => value === MISSING ? 0 : value - mean);
  const deviation = Math.sqrt(dot(centred, centred) / known.length);
  if (!(deviation > 0 && deviation < Infinity)) return [];
  return { variable, values: centred.map((value) => value / deviation), deviation };
}

/** Gauss-Jordan elimination. Each row of the positive definite system ends in its right-hand side. */
function solve(system: number[][]): number[] {
  system.forEach((pivot, i) => {
    for (const row of system.filter((row) => row !== pivot)) {
      const factor = row[i] / pivot[i];
      pivot.forEach((value, j) => row[j] -= factor * value);
    }
  });
  return system.map((row, i) => row.at(-1)! / row[i]);
}

function weightedSum(columns: readonly Float64Array[], weights: readonly number[]): Float64Array {
  const sum = new Float64Array(columns[0].length);
  columns.forEach((values, j) => {
    for (let row = 0; row < sum.length; row++) sum[row] += weights[j] * values[row];
  });
  return sum;
}

/** The terms' weights in a logistic regression. One step of Newton's method gives least squares. */
function fitWeights(terms: readonly Term[], targets: Float64Array, steps: number): number[] {
  const columns = [...terms.map(({ values }) => values), targets.map(() => 1)];
  let weights = columns.map(() => 0);
  for (let step = 0; step < steps; step++) {
    const shares = weightedSum(columns, weights).map((sum) => 1 / (1 + Math.exp(-sum)));
    const residuals = targets.map((target, row) => target - shares[row]);
    const change = solve(columns.map((a, i) => {
      const scaled = a.map((value, row) => value * shares[row] * (1 - shares[row]));
      const row = columns.map((b, j) => dot(scaled, b) + (i === j ? RIDGE : 0));
      return [...row, dot(a, residuals) - RIDGE * weights[i]];
    }));
    weights = weights.map((weight, i) => weight + change[i]);
  }
  return weights.slice(0, -1);
}

/** `a - 0.25 * b`, in the columns' own units. */
function describeSum(terms: readonly Term[], weights: readonly number[], isLog: boolean): string {
  return terms.map(({ variable: { name }, deviation }, i) => {
    const term = isLog ? `ln(${name})` : name;
    const weight = weights[i] / deviation / (weights[0] / terms[0].deviation);
    const size = Number(Math.abs(weight).toPrecision(2));
    return i === 0 ? term : `${weight < 0 ? "-" : "+"} ${size} * ${term}`;
  }).join(" ");
}

function fitSum(terms: readonly Term[], targets: Float64Array, isLog: boolean): Derived {
  const isKnown = (row: number): boolean =>
    terms.every(({ variable }) => variable.values[row] !== MISSING);
  const rows = rowsWhere(targets.length, isKnown);
  const known = terms.map((term) => ({ ...term, values: gather(term.values, rows) }));
  const weights = fitWeights(known, gather(targets, rows), NEWTON_STEPS);
  return {
    name: describeSum(terms, weights, isLog),
    isText: false,
    values: weightedSum(terms.map(({ values }) => values), weights)
      .map((sum, row) => isKnown(row) ? sum : MISSING),
    parts: terms.map(({ variable }) => variable),
  };
}

/** The class whose values lie farthest from the others', in standard errors. */
function findOutermostClass(variable: Variable, { labels, counts }: LabelSample): number {
  const sums = counts.map(() => 0);
  for (const { values } of [toTerm(variable, false)].flat()) {
    values.forEach((value, row) => sums[labels[row]] += value);
  }
  const distances = sums.map((sum, k) => Math.abs(sum) / Math.sqrt(counts[k]) || 0);
  return distances.indexOf(Math.max(...distances));
}

/** The few weighted sums of these numbers that are the likeliest to give the label. */
export function findWeightedSums(numbers: readonly Variable[], sample: LabelSample): Derived[] {
  const ranked = numbers.filter(({ values }) => new Set(values).size > 2)
    .map((variable) => ({ variable, rank: explainedVariance(variable, sample) || 0 }))
    .sort((a, b) => b.rank - a.rank).slice(0, MAX_CANDIDATES).map(({ variable }) => variable);
  if (ranked.length < 2) return [];
  // Where the classes are ranges of a sum, the one that is farthest out has a single boundary.
  const outermost = findOutermostClass(ranked[0], sample);
  const targets = Float64Array.from(sample.labels, (label) => Number(label === outermost));
  const twoClasses = { ...sample, labels: targets, classCount: 2 };
  const explained = (values: Float64Array): number =>
    explainedVariance({ name: "", isText: false, values }, twoClasses);

  return [false, true].flatMap((isLog) => {
    const terms = ranked.flatMap((variable) => toTerm(variable, isLog));
    if (terms.length < 2) return [];
    const weights = fitWeights(terms, targets, 1);
    const heaviest = [...terms.keys()]
      .sort((i, j) => Math.abs(weights[j]) - Math.abs(weights[i]));
    return [2, 3].filter((size) => size <= terms.length).flatMap((size) => {
      const chosen = heaviest.slice(0, size).map((i) => terms[i]);
      const rough = weightedSum(chosen.map(({ values }) => values), fitWeights(chosen, targets, 1));
      const share = explained(rough);
      return share >= EXPLAINED.min && share <= EXPLAINED.max ? fitSum(chosen, targets, isLog) : [];
    });
  });
}
