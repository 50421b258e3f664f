import type { ParsingSql } from "./cells/rewriting_sql.ts";
import { inferColumns } from "./check/infer.ts";
import { datePartsSql } from "./date_parts.ts";
import { type DeriveOptions, deriveSource } from "./derive.ts";
import type { ColumnInfo } from "./expression.ts";
import { type FilterOptions, filterSource } from "./filter.ts";
import { Formula, type FormulaSource, loadFunctions, type ScalarType } from "./formula.ts";
import { parseNumberSql } from "./parse_number.ts";
import { backticked, type ColumnSql, numberSql } from "./spark_sql.ts";

/** A column for Spark to compute, or without `as` a condition to filter by. */
export interface SparkColumn {
  readonly as?: string;
  readonly type: ScalarType;
  readonly sql: string;
  /** By id: the columns that `sql` reads and the data lacks, which are to be computed first. */
  readonly shared?: ParsingSql["shared"];
}

const SOURCES = {
  filter: (options: FilterOptions) => filterSource(options),
  derive: (options: DeriveOptions) => deriveSource(options),
};

/** The stages that make numbers of the text of one column. */
const PARSERS = { dateParts: datePartsSql, parseNumber: parseNumberSql };

/**
 * What one of these stages computes, as checked and safely quoted Spark SQL. The session must have
 * ANSI mode off, the time zone UTC, and `spark.sql.legacy.timeParserPolicy=CORRECTED`.
 */
export async function sparkColumns(
  stage: keyof typeof SOURCES | keyof typeof PARSERS,
  options: Readonly<Record<string, unknown>>,
  columns: readonly ColumnInfo[],
  columnSql?: ColumnSql,
): Promise<SparkColumn[]> {
  if (stage === "dateParts" || stage === "parseNumber") {
    const text = `string(${backticked(options.column as string)})`;
    const cell = new Formula({ text, option: "column", as: "" }, columns).toSparkSql(columnSql);
    const { shared, results } = PARSERS[stage](options as never, cell);
    return results
      .map(([as, sql]) => ({ as, type: "number", sql: numberSql(`double(${sql})`), shared }));
  }
  const source: FormulaSource = SOURCES[stage](options as never);
  await loadFunctions(source.text);
  const formula = new Formula(source, columns);
  return [{ as: source.as, type: formula.type, sql: formula.toSparkSql(columnSql) }];
}

/**
 * The columns of an expression that comes without data, as in a saved `SQLTransformer`. Those that
 * are not `known` get the type that their use suggests. Throws if no types make it valid.
 */
export async function expressionColumns(
  text: string,
  known: readonly ColumnInfo[] = [],
): Promise<ColumnInfo[]> {
  await loadFunctions(text);
  return inferColumns(text, known);
}
