import { z } from "zod";
import { defineError, type Problem, quoted, UserError } from "@perspec/diagnostics";
import { columnOption, columnsOption, defineStage } from "@perspec/plugin";
import { codeArray } from "@perspec/table";
import { bucketNames, findBucket, quantileSplits, type Splits } from "./buckets/splits.ts";
import { missingValue } from "./categories/errors.ts";
import { InvalidRows } from "./categories/invalid_rows.ts";
import { indexNames } from "./categories/names.ts";
import { HANDLE_INVALID, indexCount } from "./categories/options.ts";
import { extendedNumber, toNumber } from "./extended_number.ts";
import { emptyColumn } from "./fields.ts";
import { asOption, mapColumns, mapFields, mapGraphColumns, pruneColumns } from "./per_column.ts";

export interface BucketizeState {
  /** For each column: the bounds of its buckets, the outermost included. */
  readonly splits: readonly Splits[];
}

const options = z.strictObject({
  column: columnOption({ description: "The column to cut.", types: ["number"] }).optional(),
  columns: columnsOption({ description: "In place of column: several.", types: ["number"] })
    .optional(),
  as: asOption,
  splits: z.array(extendedNumber(z.number(), ["-inf", "inf"])).min(3).optional().describe(
    "The bounds of the buckets, ascending, such as [-inf, 0, 10, inf]. " +
      "A bucket holds its lower bound, and the last one its upper bound too.",
  ),
  numBuckets: z.int().min(2).max(100_000).optional().describe(
    "In place of splits: how many buckets of about equal size to cut the training rows into.",
  ),
  relativeError: z.number().min(0).max(1).default(0.001).describe(
    "With numBuckets: how far a bound's rank may be off, as a share of the rows. 0 is exact.",
  ),
  handleInvalid: z.enum(HANDLE_INVALID).default("error").describe(
    "For a missing value: stop, leave the row out, or put it in one extra last bucket.",
  ),
});
type Options = z.output<typeof options>;

function withColumns({ column, ...options }: Options): Options & { columns: string[] } {
  return { ...options, columns: column === undefined ? options.columns ?? [] : [column] };
}

function exactlyOne(options: Options, a: keyof Options, b: keyof Options): Problem[] {
  const isGiven = options[a] !== undefined;
  if (isGiven !== (options[b] !== undefined)) return [];
  return [{
    code: isGiven ? "conflicting-options" : "missing-option",
    data: { subject: a },
    message: isGiven ? `bucketize takes ${a} or ${b}, not both` : `bucketize needs ${a} or ${b}`,
    hint: isGiven ? "Remove one of them." : "Add one of them.",
    option: isGiven ? [b] : [],
  }];
}

function unorderedSplits({ splits = [] }: Options): Problem[] {
  const at = splits.findIndex((split, i) => i > 0 && toNumber(split) <= toNumber(splits[i - 1]));
  if (at < 0) return [];
  return [{
    code: "unordered-splits",
    data: { position: at },
    message: `The splits must ascend, but ${splits[at]} follows ${splits[at - 1]}`,
    hint: "Sort them, and give each once.",
    option: ["splits", at],
  }];
}

const outsideSplits = defineError<{ column: string; value: string }>(
  "outside-splits",
  ({ column, value }) => ({
    message: `The value ${value} of ${quoted(column)} lies outside the splits`,
    hint: "Start them with -inf and end them with inf, so that every value has a bucket.",
  }),
);

/** Spark's `Bucketizer` and `QuantileDiscretizer`. */
export const bucketize = defineStage({
  name: "bucketize",
  description: "Replaces each number by the index of its bucket, from 0.",
  rowIndependent: true,
  options,
  perColumn: true,
  learns: ({ splits }) => splits === undefined,

  schema(input, options, context) {
    const problems = [
      ...exactlyOne(options, "column", "columns"),
      ...exactlyOne(options, "splits", "numBuckets"),
      ...unorderedSplits(options),
    ];
    for (const problem of problems) context.error(problem);
    const { column, splits } = options;
    return mapFields(input, withColumns(options), context, (field, position) => {
      const option = column === undefined ? ["columns", position] : ["column"];
      if (field.empty) context.error({ ...emptyColumn(field, position), option });
      return { type: "number", categories: splits && indexCount(splits.length - 1, options) };
    });
  },

  fit(table, options, context): BucketizeState {
    const { columns, splits, numBuckets = 2, relativeError } = withColumns(options);
    return {
      splits: columns.map((name) =>
        splits?.map(toNumber) ??
          quantileSplits(table, name, { numBuckets, relativeError }, context)
      ),
    };
  },

  transform(table, state, options) {
    const invalidRows = new InvalidRows(table, options.handleInvalid);
    return invalidRows.withoutSkipped(
      mapColumns(table, withColumns(options), (column, position) => {
        const splits = state.splits[position];
        const count = splits.length - 1;
        const { values } = table.column(column, "number");
        const buckets = codeArray(count + 1, table.rows);
        for (let row = 0; row < table.rows; row++) {
          const value = values[row];
          if (value >= splits[0] && value <= splits[count]) {
            buckets[row] = findBucket(value, splits);
          } else if (Number.isNaN(value)) {
            buckets[row] = count;
            invalidRows.add(row, column, () => missingValue({ column }));
          } else {
            const cell = { row: table.rowIds[row], column };
            throw new UserError(outsideSplits({ column, value: String(value) }, { cell }));
          }
        }
        const categories = indexCount(count, options);
        const categoryNames = indexNames(bucketNames(splits), categories);
        return { type: "number", values: buckets, categories, categoryNames };
      }),
    );
  },

  prune: (state, options, columns) => pruneColumns(state, withColumns(options), columns),

  toOnnx: (graph, state, options) =>
    mapGraphColumns(graph, withColumns(options), (column, position) => {
      const splits = state.splits[position];
      const count = splits.length - 1;
      const { tensor } = column;
      graph.reject(graph.add("Less", [tensor, graph.doubles([splits[0]])]));
      graph.reject(graph.add("Greater", [tensor, graph.doubles([splits[count]])]));
      const missing = graph.isMissing(column);
      if (options.handleInvalid !== "keep") graph.reject(missing);
      const passed = graph.add("GreaterOrEqual", [tensor, graph.doubles(splits.slice(1, -1))]);
      const bucket = graph.add("ReduceSum", [graph.toDouble(passed), graph.integers([1])]);
      return {
        type: "number",
        tensor: graph.add("Where", [missing, graph.doubles([count]), bucket]),
      };
    }),
});
