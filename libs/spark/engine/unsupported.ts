import type { Call, Draft } from "@perspec/compiler";
import type { OptionPath, Problem } from "@perspec/diagnostics";
import type { DataSource } from "@perspec/plugin";
import type { Purpose } from "@perspec/runner";

type Refusal = readonly [at: OptionPath, what: string];

/** What the driver has a twin of. */
const STAGES = [
  ...["drop", "select", "dropMissing", "impute", "index"],
  ...["oneHot", "assemble", "pca", "standardScale"],
];
const MODELS = ["mlp", "perceptron"];
const LOOPS = ["holdout", "training", "testFile"];
const METRICS = [
  ...["accuracy", "f1", "precision", "recall", "balancedAccuracy"],
  ...["logLoss", "rocAuc", "prAuc"],
];
export const FORMATS = ["csv", "libsvm", "parquet"];

const ANY = Symbol("any value");

/** The values that Spark can take for each option. Any other option is refused. */
const OPTIONS: Readonly<Record<string, Readonly<Record<string, typeof ANY | readonly unknown[]>>>> =
  {
    mlp: {
      features: ANY,
      layers: ANY,
      maxIter: ANY,
      tol: ANY,
      blockSize: ANY,
      stepSize: ANY,
      seed: ANY,
      initialWeights: ANY,
      solver: ["lbfgs", "gd"],
      activation: ["sigmoid"],
      precision: ["f64"],
      l2: [0],
      dropout: [0],
      earlyStopping: [false],
      encoding: ["none"],
      ensemble: [1],
    },
    perceptron: { features: ANY, learningRate: ANY, epochs: ANY, update: ["batch"] },
    holdout: { weights: ANY, seed: ANY, repeat: ANY, sparkCores: ANY, stratify: [false] },
  };

function* ofCall(kind: string, known: readonly string[], call: Call): Iterable<Refusal> {
  const { name, options, at } = call;
  if (!known.includes(name)) return yield [at, `the ${kind} ${name}`];
  for (const [option, value] of Object.entries(name in OPTIONS ? options : {})) {
    const allowed = OPTIONS[name][option] ?? [];
    if (value === undefined || allowed === ANY || allowed.includes(value)) continue;
    yield [[...at, option], typeof value === "object" ? option : `${option}: ${value}`];
  }
}

function* ofSource(source: DataSource | undefined, at: OptionPath): Iterable<Refusal> {
  if (!source) return;
  const { path, format, zeroBased, skipRows, comment } = source;
  const named = format ?? path.match(/\.(xlsx|jsonl|ndjson|json|zip)(\.gz)?$/i)?.[1] ?? "csv";
  if (!FORMATS.includes(named)) yield [[...at, format ? "format" : "path"], `the format ${named}`];
  if (zeroBased) yield [[...at, "zeroBased"], "zeroBased: true"];
  if (skipRows) yield [[...at, "skipRows"], "skipRows"];
  if (typeof comment === "string" && comment.length > 1) {
    yield [[...at, "comment"], "a comment mark of more than one character"];
  }
}

/** The refusal of something that only the local engine can do. */
export function notOnSpark(what: string): Problem {
  const hint = "Change or remove it, or run without --engine spark.";
  return { message: `The Spark engine does not support ${what}`, hint };
}

/** All that an experiment asks for and Spark cannot do, each at its line. */
export function unsupportedIn(draft: Draft, purpose: Purpose): Problem[] {
  const { spec, data, rows, pipelines } = draft;
  const { loop, metrics = [], importance }: Partial<Draft> = purpose === "runs" ? draft : {};
  const placed = (refusals: Iterable<Refusal>, { locate } = spec): Problem[] =>
    Array.from(refusals, ([at, what]) => ({ ...notOnSpark(what), location: locate(at) }));
  return [
    ...placed(rows ? [[["data"], "rows from memory"]] : ofSource(data, ["data"])),
    ...pipelines.flatMap(({ stages, model, spec }) =>
      [
        ...stages.flatMap((call) => call.plugin ? [...ofCall("stage", STAGES, call)] : []),
        ...model.plugin ? ofCall("model", MODELS, model) : [],
      ].flatMap((refusal) => placed([refusal], spec))
    ),
    ...placed(loop ? [...ofCall("loop", LOOPS, loop), ...ofSource(loop.testData, loop.at)] : []),
    // An unknown metric is among the draft's own problems.
    ...placed(
      draft.problems.length > 0
        ? []
        : metrics.flatMap((call) => [...ofCall("metric", METRICS, call)]),
    ),
    ...placed(importance ? [[["importance"], "importance"]] : []),
  ];
}
