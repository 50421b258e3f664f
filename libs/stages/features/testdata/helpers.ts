import assert from "node:assert/strict";
import { checkContext, stageFitContext, transformContext } from "@perspec/plugin";
import {
  booleanColumn,
  denseColumn,
  numberColumn,
  schemaOf,
  Table,
  textColumn,
  vectorColumn,
} from "@perspec/table";

function columnOf(values) {
  if (!Array.isArray(values)) return values;
  const makers = { string: textColumn, boolean: booleanColumn, object: denseColumn };
  const known = values.find((value) => value !== null) ?? 0;
  return (makers[typeof known] ?? numberColumn)(values);
}

/** A table from arrays of cells, or ready columns, by name. */
export const tableOf = (columns) =>
  Table.of(Object.entries(columns).map(([name, values]) => [name, columnOf(values)]));

export const cells = (table, name) => Array.from(table.rowIds, (_, row) => table.cell(row, name));

export const fit = (stage, options, table, context = {}) =>
  stage.fit?.(table, stage.options.parse(options), stageFitContext(table, context));

/** Fits a stage on one table, and transforms that or another. */
export const apply = (stage, options, train, test = train, context = {}) =>
  stage.transform(
    test,
    fit(stage, options, train, context),
    stage.options.parse(options),
    transformContext(context),
  );

/** Fits a stage on a table, and transforms that table as training rows. */
export const applyTraining = (stage, options, train, context = {}) =>
  stage.transformTraining(
    train,
    fit(stage, options, train, context),
    stage.options.parse(options),
    stageFitContext(train, context),
  );

/** What a stage reports while it is fitted on one table and transforms another. */
export function noticesOf(stage, options, train, test = train, context = {}) {
  const notices = [];
  apply(stage, options, train, test, { ...context, report: (notice) => notices.push(notice) });
  return notices;
}

/** What a stage's `schema` gives and reports, for a table or a schema. */
export function plan(stage, options, input) {
  const [problems, warnings] = [[], []];
  const schema = stage.schema(
    Array.isArray(input) ? input : schemaOf(input),
    stage.options.parse(options),
    checkContext({
      error: (problem) => problems.push(problem),
      warn: (warning) => warnings.push(warning),
    }),
  );
  return { schema, problems, warnings };
}

/** The one problem of the `UserError` that the work throws. */
export function problemOf(work) {
  try {
    work();
  } catch (thrown) {
    assert.equal(thrown.name, "UserError", thrown.stack);
    return thrown.problems[0];
  }
  assert.fail("No error was thrown");
}

export function assertClose(found, wanted, tolerance = 1e-12) {
  const [a, b] = [found, wanted].map((values) => Array.from(values).flat());
  assert.equal(a.length, b.length);
  a.forEach((value, i) => {
    const near = Math.abs(value - b[i]) <= tolerance * Math.max(1, Math.abs(b[i]));
    assert.ok(near, `Entry ${i} is ${value}, not ${b[i]}`);
  });
}

/** Five rows with a part of every kind. */
export const mixedVectors = () =>
  vectorColumn(5, [
    { kind: "dense", width: 2, values: Float64Array.of(1, 9, 2, -4, 6, 0, 3, 3, 8, 1) },
    { kind: "oneHot", width: 2, slots: Int8Array.of(0, 1, -1, 0, 0), scale: Float64Array.of(2, 3) },
    {
      kind: "sparse",
      width: 3,
      offsets: Uint32Array.of(0, 2, 2, 3, 4, 5),
      indices: Uint32Array.of(0, 2, 2, 0, 2),
      values: Float64Array.of(5, -1, 7, 0.5, 2),
    },
  ]);
