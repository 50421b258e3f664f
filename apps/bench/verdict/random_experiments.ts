/** Seeded random experiments, which mix stages, models, loops, thresholds and metrics. */
import { defineMetric, type Experiment, seededRandom } from "perspec";
import { drawRows, type Structure } from "./random_rows.ts";

type Choose = (...choices: unknown[]) => unknown;

/** As a user would write it: it does not say what it reads. */
const cost = defineMetric({
  name: "cost",
  description: "20 for a false alarm, and 100 for a miss.",
  better: "lower",
  score: ({ confusion: c, positive: p, labels }) =>
    (20 * c[1 - p][p] + 100 * c[p][1 - p]) / labels.length,
});

const MODELS = [
  "logisticRegression",
  "decisionTree",
  { linearSvc: { maxIter: 20 } },
  { naiveBayes: { modelType: "gaussian" } },
  { randomForest: { numTrees: 10 } },
  { boostedTrees: { maxIter: 30, earlyStopping: true } },
  { mlp: { layers: ["auto", 6, "auto"], maxIter: 30, earlyStopping: true } },
  { blend: { models: ["logisticRegression", { boostedTrees: { earlyStopping: true } }] } },
];

function averaged(names: string[], average: string): unknown[] {
  return names.map((name) => ({ [name]: { average } }));
}

const OF_CLASSES = [
  "accuracy",
  "balancedAccuracy",
  ...averaged(["f1", "precision", "falsePositiveRate"], "weighted"),
  ...averaged(["f1", "precision", "recall"], "macro"),
];
const OF_TWO_CLASSES = [...averaged(["f1", "precision"], "binary"), "cost"];
const OF_PROBABILITIES = ["logLoss", "rocAuc", "prAuc"];

export interface Design {
  readonly structure: Structure;
  /** The numbers of rows to draw from. */
  readonly sizes: readonly number[];
  /** See `RowDesign`. With 0, the labels are noise. */
  readonly signal: number;
  /** Replaces the drawn model. It is judged by log loss, on classes that keep their shares. */
  readonly model?: string;
}

function drawLoop(structure: Structure, pick: Choose, seed: number): unknown {
  if (structure === "time") {
    return { timeSplit: { column: "key", k: pick(4, 6), gap: pick(0, 10) } };
  }
  const group = structure === "groups" ? "key" : undefined;
  const shared = { seed, stratify: pick(true, false), group };
  return pick(
    { kfold: { k: 5, ...shared } },
    { kfold: { k: 5, repeat: 2, ...shared } },
    { holdout: { repeat: 8, ...shared } },
    { holdout: { repeat: 5, weights: [0.6, 0.15, 0.25], ...shared } },
  );
}

export function drawExperiment(
  seed: number,
  { structure, sizes, signal, model }: Design,
): Experiment<typeof cost> {
  const random = seededRandom(seed, structure);
  const pick = <T extends unknown[]>(...choices: T): T[number] =>
    choices[Math.floor(random() * choices.length)];
  const shares = pick([0.5, 0.5], [0.7, 0.3], [0.85, 0.15], [0.4, 0.3, 0.3]);
  const isBinary = shares.length === 2;
  const [count, groupSize] = [pick(...sizes), pick(3, 6)];
  const data = drawRows({ structure, count, groupSize, shares, signal }, random);
  const ofClasses = [...OF_CLASSES, ...isBinary ? OF_TWO_CLASSES : []];
  const metric = model ? "logLoss" : pick(...ofClasses, ...OF_PROBABILITIES);
  const chosenBy = ofClasses.includes(metric) ? metric : "balancedAccuracy";
  const balance = model ? [] : pick([], [], ["balance"], [{ balance: { method: "oversample" } }]);
  const encode = pick(
    [{ drop: { columns: ["town"] } }],
    [{ targetEncode: { columns: ["town"], smoothing: pick(0, 10) } }],
  );
  const choice = model ? { model } : pick(
    { model: pick(...MODELS) },
    { model: pick(...MODELS) },
    { models: { first: pick(...MODELS), second: pick(...MODELS) } },
    { model: "decisionTree", tune: { grid: { "model.decisionTree.maxDepth": [1, 3, 8] } } },
  );
  return {
    data,
    label: isBinary ? { column: "y", positive: "B" } : "y",
    plugins: [cost],
    stages: [
      { drop: { columns: ["key"] } },
      ...pick([], [], [{ sample: { fraction: 0.9 } }]),
      ...pick([...balance, ...encode], [...encode, ...balance]),
      { impute: { columns: ["d"] } },
      { oneHot: { columns: ["kind"], handleInvalid: "keep" } },
      { assemble: { columns: "all" } },
      ...pick([], ["standardScale"]),
    ],
    ...choice,
    ...isBinary && !model && pick({}, { threshold: 0.3 }, { threshold: { metric: chosenBy } }),
    evaluate: drawLoop(structure, pick, seed),
    metrics: [metric],
  } as Experiment<typeof cost>;
}
