import { numberColumn, Table } from "@perspec/table";

/** A loop's input for these labels, with the row numbers as its only column. */
export function inputOf(labels, table = Table.of([["id", numberColumn([...labels.keys()])]])) {
  const classes = [...new Set(labels)].filter((label) => label >= 0).sort();
  return { table, labels, classes, positive: classes.length - 1, dataRows: labels.length };
}

/** Takes a loop through the steps that the compiler and the runner do. */
export function splitsOf(loop, given, input) {
  const parsed = loop.options.parse(given);
  const error = ({ message }) => {
    throw new Error(message);
  };
  const { runs, options = parsed } = loop.check(parsed, { error });
  const prepared = structuredClone(loop.prepare(input, options));
  return Array.from({ length: runs }, (_, run) => loop.split(prepared, run, options));
}

export const trainRowsOf = ({ train }) => train.flatMap((rows) => [...rows]);
export const countOf = (rows, labels, label) => rows.filter((row) => labels[row] === label).length;
