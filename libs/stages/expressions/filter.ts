import { z } from "zod";
import { counted, UserError } from "@perspec/diagnostics";
import { defineStage, type TransformContext } from "@perspec/plugin";
import type { BooleanColumn, Table } from "@perspec/table";
import { columnsNamed } from "./check/check.ts";
import { expressionOption } from "./expression_option.ts";
import { computeColumn, Formula, type FormulaSource, loadFunctions } from "./formula.ts";

const options = z.strictObject({
  where: expressionOption("A condition in Spark SQL, such as: age >= 18 AND job IS NOT NULL."),
});

export type FilterOptions = z.output<typeof options>;

export function filterSource({ where }: FilterOptions): FormulaSource {
  return { text: String(where), option: "where" };
}

function keptRows(table: Table, options: FilterOptions, context: TransformContext): Table {
  const { values } = computeColumn(filterSource(options), table, context) as BooleanColumn;
  const rows = new Uint32Array(table.rows);
  let kept = 0;
  for (let row = 0; row < rows.length; row++) {
    rows[kept] = row;
    kept += +(values[row] === 1);
  }
  return kept === table.rows ? table : table.take(rows.subarray(0, kept));
}

/** Spark's `filter`. */
export const filter = defineStage({
  name: "filter",
  description: "Keeps the rows for which a condition is true. A saved model scores every row.",
  rowIndependent: true,
  options,
  skipAtPrediction: true,
  load: ({ where }) => loadFunctions(String(where)),
  reads: ({ where }, input) => columnsNamed(String(where), input),

  schema(input, options, context) {
    Formula.check(filterSource(options), input, context);
    return input;
  },

  transform: (table, _, options, context) => keptRows(table, options, context),

  transformTraining(table, _, options, context) {
    const kept = keptRows(table, options, context);
    if (kept.rows > 0 || table.rows === 0) return kept;
    throw new UserError({
      code: "no-rows-left",
      data: { stage: "filter", rows: table.rows },
      message: `The filter leaves no rows: it is true for none of ${counted(table.rows, "row")}`,
      hint: "Text is compared exactly, and a comparison with a missing value is never true: " +
        "use IS NULL for that. perspec inspect shows each column's values.",
      option: ["where"],
    });
  },
});
