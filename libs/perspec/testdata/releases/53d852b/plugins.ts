// Every kind of plugin, with every hook that the release had. It had no loops of a user's own.
import {
  columnOption,
  columnsOption,
  defineMetric,
  defineModel,
  defineReader,
  defineStage,
  denseRow,
  type Field,
  numberColumn,
  type Schema,
  Table,
  textColumn,
  toMatrix,
  UserError,
  withFields,
  z,
} from "perspec";

function parse(bytes: Uint8Array): Table {
  const cells = new TextDecoder().decode(bytes).trim().split("\n").slice(1).map((line) => line.split("|"));
  const column = (i: number) => cells.map((row) => row[i]);
  return Table.of([
    ["town", textColumn(column(0))],
    ["a", numberColumn(column(1).map(Number))],
    ["b", numberColumn(column(2).map(Number))],
    ["y", textColumn(column(3))],
  ]);
}

export const pipes = defineReader({
  name: "pipes",
  description: "Four columns between bars.",
  options: z.strictObject({}),
  extensions: [".pipes"],
  recognise: (head) => head[0] === 35 && head[1] === 112,
  read: async (file) => ({
    table: parse(await file.bytes()),
    detected: { size: file.size },
    notes: ["A note as text."],
    warnings: [{ code: "pipes-warning", message: "A reader's warning." }],
    locate: (row) => ({ file: file.path, line: row + 2 }),
  }),
  async *stream(file, _, { like }) {
    if (!like?.some(({ name }) => name === "a")) throw new Error("The training columns are missing");
    const bytes: number[] = [];
    for await (const chunk of file.chunks()) bytes.push(...chunk);
    const table = parse(Uint8Array.from(bytes));
    yield { table: table.head(3) };
    yield { table: table.take([...table.rowIds].slice(3)) };
  },
});

export const share = defineStage({
  name: "share",
  description: "Divides each column by its largest training value.",
  options: z.strictObject({ columns: columnsOption({ types: ["number"] }) }),
  perColumn: true,
  fit: (table, { columns }) => Float64Array.from(columns, (name) => Math.max(...table.numbers(name))),
  transform: (table, largest, { columns }) =>
    columns.reduce(
      (out, name, i) => table.has(name) ? out.with(name, numberColumn(table.numbers(name).map((x) => x / largest[i]))) : out,
      table,
    ),
});

export const letters = defineStage({
  name: "letters",
  description: "Adds the length of a text, which may not exceed a limit.",
  options: z.strictObject({ column: columnOption({ types: ["text"] }), limit: z.int().default(20) }),
  schema(input: Schema, { column, limit }, context) {
    if (limit < 1) context.refuse({ message: "limit is below 1", hint: "Raise it.", option: ["limit"] });
    context.warn({ code: "letters-checked", message: "A stage's warning.", option: ["column"] });
    const field: Field = { name: "letters", type: "number", from: [column] };
    return withFields(input, field);
  },
  transform(table, _, { column, limit }) {
    const lengths = table.texts(column).map((text) => text?.length ?? 0);
    const row = lengths.findIndex((length) => length > limit);
    if (row >= 0) throw new UserError({ message: "too long", cell: { row: table.rowIds[row], column } });
    return table.with("letters", numberColumn(lengths));
  },
});

export const nearestRow = defineModel({
  name: "nearestRow",
  description: "Weighs every training row by its nearness.",
  options: z.strictObject({ blur: z.number().optional() }),
  check: ({ features, classes, rows }, { blur = 0.1 }) => ({ options: { blur }, layers: [features.width, classes.length], work: rows }),
  fit({ features, labels, classes, partitions }, { blur }, context) {
    context.recruit({ threads: context.threads });
    context.progress(1);
    context.warn({ code: "keeps-rows", message: "A model's warning." });
    return {
      state: { values: Float64Array.from(toMatrix(features).data), labels: Array.from(labels), count: classes.length, blur: blur! },
      layers: [features.width, classes.length],
      lossHistory: [context.seed, ...partitions],
      stop: "converged",
    };
  },
  assist() {},
  predict(features, { values, labels, count, blur }) {
    const scores = new Float64Array(features.rows * count);
    const probabilities = new Float64Array(features.rows * count);
    for (let row = 0; row < features.rows; row++) {
      const x = denseRow(features, row);
      const own = scores.subarray(row * count, (row + 1) * count);
      labels.forEach((label, other) => {
        own[label] += 1 / x.reduce((sum, value, i) => sum + Math.abs(value - values[other * x.length + i]), blur);
      });
      probabilities.set(own.map((score) => score / own.reduce((a, b) => a + b)), row * count);
    }
    return { probabilities, scores };
  },
});

export const margin = defineMetric({
  name: "margin",
  description: "Reads every array of the scored rows.",
  options: z.strictObject({ weight: z.number().default(1) }),
  better: "higher",
  range: [0, 1000],
  score: ({ labels, predicted, probabilities, scores, classes: { length } }, { weight }) =>
    Array.from(labels).reduce(
      (sum, label, row) => sum + probabilities[length * row + label] + weight * scores[length * row + predicted[row]],
      0,
    ) / labels.length,
});

export default [pipes, share, letters, nearestRow, margin];
