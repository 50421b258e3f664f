import { type TransformContext, unseenCategories } from "@perspec/plugin";
import { isMissing, type Table } from "@perspec/table";
import { type Category, scalarColumn } from "./count.ts";
import { missingValue, unseenValue } from "./errors.ts";
import { InvalidRows } from "./invalid_rows.ts";
import { type Categories, categoryCount, type Indices, lookUp } from "./look_up.ts";
import { type InvalidOptions, poolsRareValues } from "./options.ts";

/** Turns a table's columns into indices, and deals with missing and unseen values. */
export class Indexer {
  private readonly invalidRows: InvalidRows;

  constructor(
    readonly table: Table,
    private readonly options: InvalidOptions,
    private readonly context: TransformContext,
  ) {
    this.invalidRows = new InvalidRows(table, options.handleInvalid);
  }

  /**
   * Each row's index, in an array that the caller may write to. `pooled` counts the rare values
   * that training gave no index. If there are any, an unknown value is not reported.
   */
  indices(name: string, categories: Categories, pooled = 0): Indices {
    const { table, invalidRows } = this;
    const column = scalarColumn(table, name);
    const indices = lookUp(column, categories);
    const invalid = categoryCount(categories);
    const valueAt = (row: number): Category => table.cell(row, name) as Category;
    const limit = typeof categories === "number" ? categories : undefined;
    let rows = 0;
    let first = -1;
    for (let row = indices.indexOf(invalid); row >= 0; row = indices.indexOf(invalid, row + 1)) {
      if (isMissing(column, row)) {
        invalidRows.add(row, name, () => missingValue({ column: name }));
        continue;
      }
      if (rows++ === 0) first = row;
      if (poolsRareValues(this.options)) continue;
      const problem = () => unseenValue({ column: name, value: valueAt(row), indices: limit });
      invalidRows.add(row, name, problem);
    }
    if (rows > 0 && pooled === 0) {
      this.context.report(unseenCategories({ column: name, rows, example: valueAt(first) }));
    }
    return indices;
  }

  withoutSkipped(output: Table): Table {
    return this.invalidRows.withoutSkipped(output);
  }
}
