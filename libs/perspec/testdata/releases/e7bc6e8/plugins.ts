// Every kind of plugin, with every hook that the release had.
import {
  type CheckContext,
  columnsOption,
  defineLoop,
  defineMetric,
  defineModel,
  defineReader,
  defineStage,
  denseRow,
  type Description,
  type FitContext,
  forEachEntry,
  type InputFile,
  numberColumn,
  type ReadResult,
  type Split,
  Table,
  textColumn,
  toMatrix,
  UserError,
  withFields,
  z,
} from "perspec";

const MARK = "#pipes";

async function lines(file: InputFile): Promise<string[][]> {
  const text = new TextDecoder().decode(await file.bytes());
  return text.trim().split("\n").slice(1).map((line) => line.split("|"));
}

function batch(cells: string[][], first: number, file: InputFile, scale: number): ReadResult {
  const table = Table.of([
    ["town", textColumn(cells.map(([town]) => town))],
    ["a", numberColumn(cells.map(([, a]) => scale * Number(a)))],
    ["b", numberColumn(cells.map(([, , b]) => Number(b)))],
    ["y", textColumn(cells.map(([, , , y]) => y))],
  ], Uint32Array.from(cells, (_, row) => first + row));
  return {
    table,
    detected: { mark: MARK },
    reading: { format: "pipes", options: { scale } },
    notes: ["A note as text.", { severity: "note", code: "pipes-note", message: "A note." }],
    warnings: [{ code: "pipes-warning", message: "A reader's warning." }],
    locate: (row) => ({ file: file.path, line: row + 2, column: 1 }),
  };
}

export const pipes = defineReader({
  name: "pipes",
  description: "Four columns between bars.",
  options: z.strictObject({ scale: z.number().optional() }),
  extensions: [".pipes"],
  recognise: (head) => new TextDecoder().decode(head).startsWith(MARK),
  read: async (file, { scale = 1 }) => batch(await lines(file), 0, file, scale),
  async *stream(file, { scale }, { reading }) {
    const cells = await lines(file);
    const trainedScale = Number(reading?.options?.scale ?? 1);
    for (let first = 0; first < cells.length; first += 3) {
      yield batch(cells.slice(first, first + 3), first, file, scale ?? trainedScale);
    }
  },
});

let mean: (values: ArrayLike<number>) => number;

export const centre = defineStage({
  name: "centre",
  description: "Subtracts the mean of the positive rows, and repeats some training rows.",
  options: z.strictObject({ columns: columnsOption({ types: ["number"] }), repeat: z.number().default(0.2) }),
  async load() {
    await new Promise((resolve) => setTimeout(resolve));
    mean = (values) => Array.from(values).reduce((sum, x) => sum + x, 0) / values.length;
  },
  usesLabel: true,
  perColumn: true,
  replacesColumns: true,
  learns: () => true,
  schema(input, { columns, repeat }, context: CheckContext) {
    if (repeat < 0) context.error({ code: "negative", message: "repeat is negative", option: ["repeat"] });
    if (repeat > 1) context.refuse({ message: "repeat is over 1", option: ["repeat"] });
    context.warn({ code: "centre-checked", message: `Checked for Spark ${context.sparkVersion}.` });
    return withFields(input, ...columns.map((name) => ({ name, type: "number" as const, from: [name] })));
  },
  fit(table, { columns }, { label, partitions }) {
    if (partitions.reduce((a, b) => a + b) !== table.rows) throw new Error("The partitions do not add up");
    const { labels, positive } = label!;
    return Object.fromEntries(
      columns.map((name) => [name, mean(table.numbers(name).filter((_, row) => labels[row] === positive))]),
    );
  },
  transform: subtract,
  transformTraining(table, means, { repeat }, context) {
    const random = context.random("repeat");
    const rows = Array.from(table.rowIds, (_, row) => random() < repeat ? [row, row] : [row]).flat();
    context.report({ severity: "note", code: "centre-repeated", message: "Some rows are repeated." });
    return subtract(table, means).take(rows);
  },
  prune: (means, options, columns) => ({
    state: Object.fromEntries(columns.map((name) => [name, means[name]])),
    options: { ...options, columns: [...columns] },
  }),
  toOnnx(graph, means) {
    for (const [name, value] of Object.entries(means)) {
      const tensor = graph.add("Sub", [graph.column(name).tensor, graph.doubles([value])]);
      graph.columns.set(name, { type: "number", tensor });
    }
  },
});

function subtract(table: Table, means: Record<string, number>): Table {
  const present = Object.keys(means).filter((name) => table.has(name));
  return table.withAll(present.map((name) => [name, numberColumn(table.numbers(name).map((x) => x - means[name]))]));
}

export const dropLargest = defineStage({
  name: "dropLargest",
  description: "Leaves out the row with the largest b of those that come together.",
  options: z.strictObject({}),
  reads: () => ["b"],
  skipAtPrediction: true,
  transform(table) {
    const b = table.numbers("b");
    const largest = b.indexOf(Math.max(...b));
    return table.take([...b.keys()].filter((row) => row !== largest));
  },
});

interface SumJob {
  readonly values: Float64Array;
  readonly signs: readonly number[];
  readonly sums: Float64Array;
  /** The next feature to claim, and how many are done. */
  readonly counters: Int32Array;
}

function sumFeatures({ values, signs, sums, counters }: SumJob): void {
  for (let i; (i = Atomics.add(counters, 0, 1)) < sums.length;) {
    sums[i] = signs.reduce((sum, sign, row) => sum + sign * values[row * sums.length + i], 0);
    Atomics.add(counters, 1, 1);
  }
}

function sharedSums(values: Float64Array, signs: number[], offer: (job: SumJob) => void): Float64Array {
  const width = values.length / signs.length;
  const sums = new Float64Array(new SharedArrayBuffer(8 * width));
  const job = { values, signs, sums, counters: new Int32Array(new SharedArrayBuffer(8)) };
  offer(job);
  sumFeatures(job);
  while (Atomics.load(job.counters, 1) < width);
  return Float64Array.from(sums);
}

export const meanDifference = defineModel({
  name: "meanDifference",
  description: "A linear score along the difference of the classes.",
  options: z.strictObject({ sharpness: z.number().optional() }),
  check({ features, classes, rows }, { sharpness = 1 }, context) {
    if (classes.length !== 2) context.error({ message: "It takes two classes" });
    return { options: { sharpness }, layers: [features.width, 2], summary: ["one pass"], work: rows };
  },
  fit({ features, labels, positive, validation }, { sharpness }, context: FitContext) {
    const signs = Array.from(labels, (label) => label === positive ? 1 : -1);
    const sums = sharedSums(toMatrix(features).data, signs, (job) => context.shareWork(job));
    context.progress(1);
    context.warn({ code: "one-pass", message: "A model's warning." });
    const noise = context.random("noise")() / 100;
    return {
      state: { weights: sums.map((sum) => sharpness! * sum / features.rows + noise), positive },
      layers: [features.width, 2],
      lossHistory: [context.seed, features.rows],
      validationLossHistory: [validation?.features.rows ?? 0],
      stop: "converged",
    };
  },
  runSharedWork: (job) => sumFeatures(job as SumJob),
  predict(features, { weights, positive }) {
    const probabilities = new Float64Array(2 * features.rows);
    const scores = new Float64Array(2 * features.rows);
    for (let row = 0; row < features.rows; row++) {
      let margin = 0;
      forEachEntry(features, row, (index, value) => margin += weights[index] * value);
      const p = 0.5 + margin / (2 + 2 * Math.abs(margin));
      probabilities.set(positive === 1 ? [1 - p, p] : [p, 1 - p], 2 * row);
      scores.set(positive === 1 ? [-margin, margin] : [margin, -margin], 2 * row);
    }
    return { probabilities, scores };
  },
  describe: ({ weights }, { featureName }): Description[] => [
    { kind: "bars", title: "Weight bars", bars: [...weights].map((value, i) => ({ label: featureName(i), value })) },
    { kind: "table", title: "Weight table", columns: ["weight"], rows: [...weights].map((value) => [value]) },
    { kind: "tree", title: "Weight tree", root: { text: "margin > 0", children: [{ text: "yes" }, { text: "no" }] } },
    { kind: "text", title: "Weight text", caption: "A caption.", text: "One pass." },
  ],
  weights: ({ weights }) => ({
    direction: toMatrix({ type: "vector", rows: 1, width: weights.length, parts: [{ kind: "dense", width: weights.length, values: weights }] }),
  }),
  toOnnx(graph, features, { weights, positive }) {
    const opposite = weights.map((weight) => -weight);
    const margins = graph.project(features, positive === 1 ? [opposite, weights] : [weights, opposite]);
    const half = graph.doubles([0.5]);
    return graph.add("Add", [graph.add("Mul", [graph.add("Softsign", [margins]), half]), half]);
  },
});

export const withTree = defineModel({
  name: "withTree",
  description: "A built-in tree, nudged by a sum that is shared under the deprecated names.",
  options: z.strictObject({ maxDepth: z.int().default(2) }),
  check: (_, { maxDepth }, context) => ({
    members: [{ name: "decisionTree", options: context.model("decisionTree").options.parse({ maxDepth }) }],
  }),
  fit(data, { maxDepth }, context) {
    if (maxDepth > 9) throw new UserError({ message: "too deep", place: { file: "elsewhere.txt", line: 7 } });
    const tree = context.model("decisionTree");
    const signs = Array.from(data.labels, () => 1 / data.labels.length);
    const means = sharedSums(toMatrix(data.features).data, signs, (job) => context.recruit(job));
    return { state: { means, tree: tree.fit(data, tree.options.parse({ maxDepth }), context).state } };
  },
  assist: (job) => sumFeatures(job as SumJob),
  predict(features, { means, tree }, context) {
    const { probabilities } = context.model("decisionTree").predict(features, tree, context);
    const nudge = (i: number) => Number(denseRow(features, i >> 1)[0] > means[0] === (i % 2 === 1));
    return { probabilities: probabilities.map((p, i) => 0.75 * p + 0.25 * nudge(i)) };
  },
});

export const strides = defineLoop({
  name: "strides",
  description: "Tests on every nth row, and validates on the next.",
  options: z.strictObject({ n: z.int().default(4), validate: z.boolean().default(false) }),
  check: (options) => ({
    options,
    runs: 3,
    resampling: "random",
    hasValidation: options.validate,
    innerLoop: { name: "strides", options: { n: 3 } },
  }),
  prepare: ({ labels, dataRows }) => Uint32Array.from(Array(dataRows).keys()).filter((row) => labels[row] >= 0),
  split(rows, run, { n, validate }): Split {
    const part = (offset: number) => rows.filter((row) => row % n === (run + offset) % n);
    const [test, validation] = [part(0), validate ? part(1) : undefined];
    const train = rows.filter((row) => !test.includes(row) && !validation?.includes(row));
    return { seed: 11, fold: run, train: [train.slice(0, 10), train.slice(10)], validation, test };
  },
});

export const cost = defineMetric({
  name: "cost",
  description: "The mean cost of the errors.",
  options: z.strictObject({ miss: z.number().default(1) }),
  better: "lower",
  range: [0, 10],
  pooling: "confusion",
  check({ classes, namesPositive }, _, context) {
    if (classes.length !== 2 || !namesPositive) context.error({ message: "Name one positive class of two" });
  },
  variant: ({ miss }) => miss === 1 ? undefined : `miss ${miss}`,
  title: ({ miss }, { classes, positive }) => `cost of ${miss} for a missed ${classes[positive]}`,
  score: ({ confusion, positive }, { miss }) =>
    (miss * confusion[positive][1 - positive] + confusion[1 - positive][positive]) /
    confusion.flat().reduce((a, b) => a + b),
});

export const margin = defineMetric({
  name: "margin",
  description: "Reads every array of the scored rows.",
  pooling: "predictions",
  score: ({ labels, predicted, probabilities, scores }) =>
    Array.from(labels).reduce(
      (sum, label, row) => sum + probabilities[2 * row + label] + scores[2 * row + predicted[row]],
      0,
    ) / labels.length,
});

export default [pipes, centre, dropLargest, meanDifference, withTree, strides, cost, margin];
