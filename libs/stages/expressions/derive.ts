import { z } from "zod";
import { defineStage } from "@perspec/plugin";
import { withFields } from "@perspec/table";
import { columnsNamed } from "./check/check.ts";
import { expressionOption } from "./expression_option.ts";
import { computeColumn, Formula, type FormulaSource, loadFunctions } from "./formula.ts";

const options = z.strictObject({
  as: z.string().min(1).describe("The column to add, or to replace."),
  expr: expressionOption("Its value in Spark SQL, such as: log1p(amount) / days."),
});

export type DeriveOptions = z.output<typeof options>;

export function deriveSource({ as, expr }: DeriveOptions): FormulaSource {
  return { text: String(expr), option: "expr", as };
}

/** Spark's `withColumn`. */
export const derive = defineStage({
  name: "derive",
  description: "Computes a column from the others in its row.",
  rowIndependent: true,
  options,
  replacesColumns: true,
  load: ({ expr }) => loadFunctions(String(expr)),
  reads: ({ expr }, input) => columnsNamed(String(expr), input),

  schema(input, options, context) {
    const source = deriveSource(options);
    const type = Formula.check(source, input, context)?.type ?? "number";
    return withFields(input, { name: options.as, type, from: columnsNamed(source.text, input) });
  },

  transform: (table, _, options, context) =>
    table.with(options.as, computeColumn(deriveSource(options), table, context)),

  toOnnx(graph, _, options) {
    const columns = [...graph.columns].map(([name, { type }]) => ({ name, type }));
    const formula = new Formula(deriveSource(options), columns);
    graph.columns.set(options.as, formula.toOnnx(graph));
  },
});
