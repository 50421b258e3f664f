import { checkContext, stageFitContext, transformContext } from "../contexts.ts";
import { type Cell, type Field, rowRange, type Schema, schemaOf, type Table } from "@perspec/table";
import type { Stage } from "../stage.ts";
import { resolveOptions, type StageCase, tableOf } from "./stage_case.ts";

/** A table as plain data, to compare: how it is stored does not show. */
export interface Contents {
  readonly columns: readonly Pick<Field, "name" | "type" | "width">[];
  /** By row number, in the table's order: the cells by column. */
  readonly rows: readonly (readonly [number, ReadonlyMap<string, Cell>])[];
}

export function contentsOf(table: Table): Contents {
  const { names } = table;
  return {
    columns: schemaOf(table).map(({ name, type, width }) => ({ name, type, width })),
    rows: Array.from(
      table.rowIds,
      (id, row) => [id, new Map(names.map((name) => [name, table.cell(row, name)]))],
    ),
  };
}

function copyOf(table: Table): Table {
  return table.take(rowRange(0, table.rows));
}

/** A stage on one case, called as the runner would call it. */
export class Trial {
  readonly table: Table;
  readonly schema: Schema;
  readonly options: Record<string, unknown>;
  /** The columns that the options name. */
  readonly named: readonly string[];
  readonly expected: StageCase["expected"];

  constructor(readonly stage: Stage, { rows, options, expected }: StageCase<unknown>) {
    this.table = "rowIds" in rows ? copyOf(rows) : tableOf(rows);
    if (this.table.rows < 2) throw new RangeError("A case needs at least two rows");
    this.schema = schemaOf(this.table);
    ({ options: this.options, named: this.named } = resolveOptions(
      stage.options,
      options,
      this.schema,
    ));
    this.expected = expected;
  }

  /** The schema that the stage promises. What it refuses is thrown. */
  declared(): Schema {
    return this.stage.schema?.(this.schema, this.options, checkContext()) ?? this.schema;
  }

  fit(): unknown {
    return this.stage.fit?.(this.table, this.options, stageFitContext(this.table));
  }

  transform(state: unknown, table: Table = this.table): Table {
    const output = this.stage.transform(table, state, this.options, transformContext());
    if (output?.rowIds instanceof Uint32Array) return output;
    throw new TypeError("transform must return a table, such as table.with(name, column)");
  }
}
