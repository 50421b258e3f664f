import { grouped, quoted, type Warning } from "@perspec/diagnostics";
import { mostProbable } from "@perspec/plugin";
import { seededRandom } from "@perspec/random";
import type { Numbers } from "@perspec/table";
import { orAcknowledge, yamlName } from "../advice.ts";
import type { LeakContext } from "../input.ts";
import { crossValidate, loopFolds } from "../probe/cross_validate.ts";
import type { Variable } from "../variables.ts";
import { effectiveValues, rangeRule, valueRule, valueTable } from "./column_rule.ts";
import {
  codeLength,
  isBeyondChance,
  type LabelSample,
  labelSample,
  relativeError,
} from "./label_sample.ts";
import { missingnessEvidence } from "./missingness.ts";

const CODE = "label-leak";
const MAX_WARNINGS = 5;

/** Up to this relative error, a column is as good as the label. */
const NEAR_PERFECT = 0.03;
/** Up to this relative error, a column is compared with the other features. */
const SUSPECT = 0.15;
/** A suspect column must make this many times fewer errors than all the others together. */
const MIN_ADVANTAGE = 4;
const MIN_Z = 2.3;
/** A number is the label plus a little noise if the classes explain this share of its variance. */
const MIN_EXPLAINED = 0.97;
/** With more common values than this, or than twice the classes, a column may be an id instead. */
const MAX_CATEGORIES = 8;

/** The classes meet at a boundary if a number varies within them, over many common values. */
const BOUNDARY = { maxExplained: 0.8, minValues: 12 };

/**
 * How a column gives the label: as the label in another spelling, by being missing, by its values,
 * or as a measurement with a boundary between the classes, which an honest feature may be too.
 */
export type LeakRule = "copy" | "missing" | "values" | "boundary";

/** A column that predicts the label well by itself. */
interface Suspect {
  readonly variable: Variable;
  readonly predicted: Int32Array;
  readonly weights: Float64Array;
  readonly error: number;
  readonly rule: LeakRule;
}

function explainedVariance({ values }: Variable, { labels, counts }: LabelSample): number {
  const mean = values.reduce((total, value) => total + value) / values.length;
  const sums = new Float64Array(counts.length);
  values.forEach((value, row) => sums[labels[row]] += value - mean);
  return sums.reduce((total, sum, k) => total + (counts[k] && sum * sum / counts[k]), 0) /
    values.reduce((total, value) => total + (value - mean) ** 2, 0);
}

function countCorrect({ labels }: LabelSample, predicted: Int32Array): number {
  return predicted.reduce((count, k, row) => count + Number(k === labels[row]), 0);
}

function examineVariable(variable: Variable, sample: LabelSample): Suspect | undefined {
  const { labels, classCount, counts } = sample;
  const table = valueTable(variable, labels, classCount);
  const maxSize = Math.max(MAX_CATEGORIES, 2 * classCount);
  const isCategorical = variable.isText || table.size <= maxSize;
  if (isCategorical && effectiveValues(table) > maxSize) return undefined;
  // A recoded label has one value for each class, and perhaps one for missing. Its classes are
  // weighted equally, because a little noise would outnumber a rare class.
  const mirrorsClasses = table.size <= classCount + 1;
  const weights = mirrorsClasses ? sample.balancedWeights : sample.naturalWeights;
  const { predicted, size } = isCategorical
    ? valueRule(table, labels, weights)
    : rangeRule(table, weights);
  const error = relativeError(sample, predicted, weights);
  if (!(error <= SUSPECT) || (!isCategorical && size > 2 * classCount)) return undefined;

  const correct = countCorrect(sample, predicted);
  const ruleLength = isCategorical
    ? Math.log(classCount) * Math.min(size, maxSize)
    : Math.log(labels.length) * (size - 1);
  const information = codeLength(counts) - codeLength([correct, labels.length - correct]) -
    ruleLength;
  if (!isBeyondChance(sample, information)) return undefined;
  const isCopy = mirrorsClasses
    ? classCount > 2 || error <= NEAR_PERFECT
    : isCategorical
    ? error === 0 && variable.isText
    : error <= NEAR_PERFECT && explainedVariance(variable, sample) >= MIN_EXPLAINED;
  const isBoundary = !isCategorical && effectiveValues(table) >= BOUNDARY.minValues &&
    explainedVariance(variable, sample) < BOUNDARY.maxExplained;
  const rule = isCopy ? "copy" : isBoundary ? "boundary" : "values";
  return { variable, predicted, weights, error, rule };
}

/** McNemar's statistic: how clearly the first predictions are right more often than the second. */
function mcNemarZ(labels: Numbers, first: Int32Array, second: Int32Array): number {
  let [wins, losses] = [0, 0];
  first.forEach((k, row) => {
    if (k === labels[row] && second[row] !== k) wins++;
    if (k !== labels[row] && second[row] === labels[row]) losses++;
  });
  return (wins - losses) / Math.sqrt(wins + losses);
}

function isFarWorse(error: number, suspect: Suspect): boolean {
  return error >= MIN_ADVANTAGE * suspect.error + NEAR_PERFECT;
}

/**
 * The other columns' predictions, if they are far worse than the suspect's. If they are not, the
 * classes are simply easy to tell apart.
 */
function predictFromOthers(
  suspect: Suspect,
  excluded: readonly Variable[],
  sample: LabelSample,
  context: LeakContext,
): Int32Array | undefined {
  const { classCount, labels } = sample;
  const variables = sample.variables.filter((one) =>
    one !== suspect.variable && !excluded.includes(one)
  );
  if (variables.length === 0) return undefined;
  const random = seededRandom(0, "other columns");
  const probabilities = crossValidate(
    { ...sample, variables },
    loopFolds(context, sample.rows, random),
    random,
  );
  const rest = mostProbable(
    probabilities.map((p, i) => p * suspect.weights[i % classCount]),
    classCount,
  );
  const error = relativeError(sample, rest, suspect.weights);
  return isFarWorse(error, suspect) && mcNemarZ(labels, suspect.predicted, rest) >= MIN_Z
    ? rest
    : undefined;
}

function ruleEvidence(
  { variable, predicted }: Suspect,
  rest: Int32Array | undefined,
  sample: LabelSample,
  context: LeakContext,
): string {
  const [correct, rows] = [countCorrect(sample, predicted), sample.rows.length];
  const share = `${correct === rows ? "all" : `${grouped(correct)} of`} ${grouped(rows)}`;
  return `The column ${quoted(variable.name)} alone gives the label in ${share} ` +
    `${rows < context.rows.length ? "sampled " : ""}rows` +
    (rest ? `, and the other features together in ${grouped(countCorrect(sample, rest))}.` : ".");
}

/** Warns of each feature that gives the label away, by its values or by being missing. */
export function labelLeaks(context: LeakContext): Warning[] {
  const sample = labelSample(context);
  const found = new Map<Variable, { rule: LeakRule; evidence: string }>();
  const suspects: Suspect[] = [];
  for (const variable of sample.variables) {
    const evidence = missingnessEvidence(context, sample, variable);
    const suspect = evidence ? undefined : examineVariable(variable, sample);
    if (evidence) found.set(variable, { rule: "missing", evidence });
    else if (suspect?.rule === "copy") {
      found.set(variable, {
        rule: "copy",
        evidence: ruleEvidence(suspect, undefined, sample, context),
      });
    } else if (suspect) suspects.push(suspect);
  }
  // Other leaks are left out of the comparison, or each would make the other look ordinary.
  const excluded = [
    ...found.keys(),
    ...suspects.filter(({ error }) => error <= NEAR_PERFECT).map(({ variable }) => variable),
  ];
  for (const suspect of suspects.sort((a, b) => a.error - b.error).slice(0, MAX_WARNINGS)) {
    // If one other column does nearly as well, the forest would too, and need not be fitted.
    const hasRival = suspects.some(({ variable, error }) =>
      variable !== suspect.variable && !excluded.includes(variable) && !isFarWorse(error, suspect)
    );
    const rest = !hasRival && predictFromOthers(suspect, excluded, sample, context);
    if (!rest) break;
    const evidence = ruleEvidence(suspect, rest, sample, context);
    found.set(suspect.variable, { rule: suspect.rule, evidence });
  }
  return [...found].slice(0, MAX_WARNINGS).map(([{ name }, { rule, evidence }]) => {
    const line = context.table.has(name)
      ? `, or add prepare: [{ drop: { columns: [${yamlName(name)}] } }]`
      : "";
    return {
      code: CODE,
      data: { column: name, rule, evidence },
      message:
        `${evidence} If it is known only after the outcome, leave it out of the features${line}. ` +
        orAcknowledge("it is known before", CODE),
    };
  });
}
