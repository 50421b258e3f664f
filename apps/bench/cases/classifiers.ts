import { join } from "node:path";
import type { Benchmark } from "../benchmark.ts";
import { bankTimes, experimentFile } from "../made_data.ts";
import type { Program } from "../measure.ts";
import { BANK, BENCH } from "../paths.ts";
import { perspec, python } from "../programs.ts";

interface Comparison {
  readonly title: string;
  readonly model: string;
  readonly options: object;
  /** The peer's title, and its name in peers/with_classifiers.py. */
  readonly peer: readonly [title: string, name: string];
}

const LOGISTIC: Comparison = {
  title: "Logistic regression without a penalty, each to its default tolerance",
  model: "logisticRegression",
  options: {},
  peer: ["scikit-learn", "logistic"],
};

const FOREST: Comparison = {
  title: "A forest of 100 trees of depth 10",
  model: "randomForest",
  options: { numTrees: 100, maxDepth: 10 },
  peer: ["scikit-learn", "forest"],
};

const BOOSTING: Comparison = {
  title: "100 boosted trees of 31 leaves",
  model: "boostedTrees",
  options: { earlyStopping: false },
  peer: ["LightGBM", "lightgbm"],
};

function defineBenchmark({ title, model, options, peer }: Comparison, copies: number): Benchmark {
  const data = async (): Promise<string> => copies === 1 ? BANK : await bankTimes(copies);
  async function ours(fits: number): Promise<Program> {
    const experiment = await experimentFile("classifiers", {
      data: await data(),
      label: "y",
      plugins: [join(BENCH, "probes/timed_models.ts")],
      stages: [{ oneHot: { columns: "text" } }, { assemble: { columns: "all" } }],
      model: { [`${model}-${fits}`]: options },
      evaluate: { holdout: { weights: [0.7, 0.3], seed: 1234 } },
      metrics: ["rocAuc"],
    });
    return { ...perspec("run", experiment, "--json"), maxRuns };
  }
  const maxRuns = copies === 1 ? 5 : 3;
  return {
    title: `${title}, on ${copies === 1 ? "" : `${copies} times `}the bank data, training only`,
    implementations: [
      { name: "Perspec, first fit in the process", program: () => ours(1) },
      ...copies === 1 ? [{ name: "Perspec, third fit", program: () => ours(3) }] : [],
      {
        name: peer[0],
        program: async () => ({ ...await python("classifiers", peer[1], await data()), maxRuns }),
      },
    ],
  };
}

export const logistic: Benchmark = defineBenchmark(LOGISTIC, 1);
export const logistic10: Benchmark = defineBenchmark(LOGISTIC, 10);
export const forest: Benchmark = defineBenchmark(FOREST, 1);
export const forest10: Benchmark = defineBenchmark(FOREST, 10);
export const boosting: Benchmark = defineBenchmark(BOOSTING, 1);
export const boosting10: Benchmark = defineBenchmark(BOOSTING, 10);
