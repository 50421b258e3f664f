import { join } from "node:path";
import type { Benchmark, Implementation } from "../benchmark.ts";
import { experimentFile, sparseRows } from "../made_data.ts";
import type { Program } from "../measure.ts";
import { BANK, BANK_SPEC, BENCH, CACHE } from "../paths.ts";
import { perspec, python, tfjs } from "../programs.ts";

const TIMED_MLP = join(BENCH, "probes/timed_mlp.ts");
const ONE_HOLDOUT = { holdout: { weights: [0.7, 0.3], seed: 1234 } };

function bankFit(workers: number, model: "warmMlp" | "timedMlp"): Implementation {
  return {
    name: `--workers ${workers}, ${model === "warmMlp" ? "third" : "first"} fit in the process`,
    program: () =>
      perspec(
        ...["run", BANK_SPEC, "--json", `--workers=${workers}`, "--set=evaluate.holdout.repeat=1"],
        `--set=plugins=${JSON.stringify([TIMED_MLP])}`,
        `--set=model={ ${model}: { layers: [auto, 5, 4, auto], seed: 1234 } }`,
      ),
  };
}

export const threads: Benchmark = {
  title: "One bank fit, training only",
  implementations: [
    bankFit(2, "warmMlp"),
    bankFit(1, "warmMlp"),
    bankFit(2, "timedMlp"),
    bankFit(1, "timedMlp"),
  ],
};

const WIDE = {
  data: BANK,
  label: "y",
  plugins: [TIMED_MLP],
  stages: [
    { assemble: { columns: "numeric", as: "numbers" } },
    { standardScale: { column: "numbers", withMean: true } },
    { oneHot: { columns: "text", dropLast: false } },
    { drop: { columns: "numeric" } },
    { assemble: { columns: "all" } },
  ],
  model: {
    timedMlp: {
      layers: [51, 256, 256, 2],
      activation: "relu",
      solver: "adam",
      batchSize: 256,
      epochs: 10,
      precision: "f32",
    },
  },
  evaluate: ONE_HOLDOUT,
};

/** The same run on the native kernel, where that loads, and on WebAssembly. */
function onBothKernels(name: string, experiment: object, ...flags: string[]): Implementation[] {
  const program = async (): Promise<Program> =>
    perspec("run", await experimentFile(name, experiment), "--json", ...flags);
  return [
    { name: "Perspec", program },
    {
      name: "Perspec, WebAssembly",
      program: async () => ({ ...await program(), env: { PERSPEC_KERNEL: "wasm" } }),
    },
  ];
}

/** PyTorch is a large download, so `PERSPEC_BENCH_TORCH` may name a Python that has it. */
async function torch(): Promise<Program> {
  const { command, env } = await python("torch", BANK);
  return { command: command.with(0, Deno.env.get("PERSPEC_BENCH_TORCH") ?? command[0]), env };
}

export const wide: Benchmark = {
  title: "Wide network 51-256-256-2, ReLU, Adam, batch 256, 10 epochs, f32, training only",
  implementations: [
    ...onBothKernels("wide", WIDE),
    { name: "PyTorch", program: torch },
    { name: "scikit-learn", program: () => python("sklearn", "wide", BANK) },
    { name: "TensorFlow.js, WebAssembly", program: () => tfjs(BANK) },
  ],
};

/** With one input, all but 1% of the multiply-adds are in the three products of the middle layer. */
const ONE_LAYER = {
  ...WIDE,
  stages: [{ assemble: { columns: ["age"] } }, { standardScale: { withMean: true } }],
  model: { stepMlp: { ...WIDE.model.timedMlp, layers: [1, 256, 256, 2], epochs: 8 } },
};

export const product: Benchmark = {
  title:
    "A 256 × 256 layer, batch 256, f32, one core: Perspec's whole step, OpenBLAS's products alone",
  implementations: [
    ...onBothKernels("product", ONE_LAYER, "--workers=1"),
    { name: "OpenBLAS", program: () => python("openblas") },
  ],
};

function sparseFit(width: number, nonZeros: number, seed = 1): Implementation {
  return {
    name: `width ${width}, ${nonZeros} non-zeros a row`,
    async program() {
      const experiment = await experimentFile("sparse", {
        data: { path: await sparseRows(100_000, width, nonZeros), numFeatures: width },
        plugins: [TIMED_MLP],
        model: { timedMlp: { layers: ["auto", 8, "auto"], maxIter: 30, tol: 0, seed } },
        evaluate: ONE_HOLDOUT,
      });
      return perspec("run", experiment, "--json");
    },
  };
}

export const sparse: Benchmark = {
  title: "Sparse LIBSVM, 100,000 rows, 8 hidden units, 30 iterations, training only",
  implementations: [
    sparseFit(1000, 50),
    sparseFit(100_000, 50),
    sparseFit(100_000, 200),
    // With seed 1 the line search fails in the second iteration, which would leave little to time.
    sparseFit(262_144, 50, 2),
  ],
};

const STRONG = {
  data: BANK,
  label: "y",
  stages: [{ oneHot: { columns: "text", dropLast: false } }, { assemble: { columns: "all" } }],
  model: { mlp: { preset: "strong" } },
  evaluate: ONE_HOLDOUT,
  metrics: ["accuracy", "rocAuc"],
};

const STRONG_OUT = join(CACHE, "strong");
/** The peers hold out the rows that Perspec did. */
const OUR_TEST_ROWS = join(STRONG_OUT, "predictions.csv");

export const strong: Benchmark = {
  title: "All 16 bank columns, 70/30 with seed 1234, whole process",
  implementations: [
    {
      name: "Perspec, preset: strong",
      program: async () =>
        perspec("run", await experimentFile("strong", STRONG), "--json", "--out", STRONG_OUT),
    },
    {
      name: "MLPClassifier, defaults, scaled",
      program: () => python("sklearn", "default_network", BANK, OUR_TEST_ROWS),
    },
    {
      name: "HistGradientBoostingClassifier",
      program: () => python("sklearn", "boosted_trees", BANK, OUR_TEST_ROWS),
    },
  ],
};

export const auto: Benchmark = {
  title: "The default model on all 16 bank columns, 70/30 with seed 1234, whole process",
  implementations: [
    {
      name: "Perspec, auto",
      program: async () =>
        perspec(
          "run",
          await experimentFile("auto", { ...STRONG, model: "auto" }),
          "--json",
          "--out",
          STRONG_OUT,
        ),
    },
    {
      name: "CatBoost, defaults",
      program: () => python("sklearn", "catboost", BANK, OUR_TEST_ROWS),
    },
  ],
};
