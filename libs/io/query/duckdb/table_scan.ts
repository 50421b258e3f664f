import { setImmediate } from "node:timers";
import * as api from "@duckdb/node-api";
import duckdb, { type DataChunk } from "@duckdb/node-bindings";
import { messageOf, quoted, UserError } from "@perspec/diagnostics";
import type { Column } from "@perspec/table";
import type { QueryTable } from "../request.ts";
import { VECTOR_ROWS, VectorBuffer } from "./vector_buffer.ts";
import { type VectorWriter, vectorWriter } from "./write_vectors.ts";

/** One pass over some columns of a table. */
class Cursor {
  private readonly buffers: readonly VectorBuffer[];
  private row = 0;
  /** How many rows are in the buffers, once those are filled. */
  private count?: number;

  constructor(private readonly writers: readonly VectorWriter[], private readonly rows: number) {
    this.buffers = writers.map(() => new VectorBuffer());
  }

  next(chunk: DataChunk): void {
    const count = this.fill();
    duckdb.data_chunk_set_size(chunk, count);
    this.buffers.forEach((buffer, i) => buffer.moveTo(duckdb.data_chunk_get_vector(chunk, i)));
    this.row += count;
    this.count = undefined;
    // The next rows are converted while DuckDB's thread works on these.
    setImmediate(() => this.fill());
  }

  private fill(): number {
    if (this.count !== undefined) return this.count;
    const count = Math.min(VECTOR_ROWS, this.rows - this.row);
    this.writers.forEach((write, i) => write(this.buffers[i], this.row, count));
    return this.count = count;
  }
}

/** DuckDB reads a function's first column when it only counts rows, so that is none of the table's. */
const PLACEHOLDER = vectorWriter({ name: "", type: "boolean", sqlType: "BOOLEAN" });

/** SQL ignores the case of names, so it would take the first of two such columns for either. */
function checkIsDistinct({ columns }: QueryTable, position: number): void {
  const { name } = columns[position];
  const same = columns.find((other, i) =>
    i !== position && other.name.toLowerCase() === name.toLowerCase()
  );
  if (!same) return;
  throw new UserError({
    code: "ambiguous-column",
    data: { column: name },
    message: `SQL does not tell the column ${quoted(name)} from ${quoted(same.name)}`,
    hint: "Rename one of them, in the file or with the option names.",
  });
}

/** A table as a view that DuckDB reads in place: only the columns that a query needs are converted. */
export class TableScan {
  /** The columns that have been read, by their positions. */
  readonly scanned = new Set<number>();
  /** What went wrong in a scan, of which DuckDB passes on only the text. */
  failure?: unknown;
  private readonly writers: (VectorWriter | undefined)[] = [];

  constructor(readonly table: QueryTable) {}

  /** Puts other values in place of a column, or its own again. */
  substitute(position: number, values?: Column): void {
    this.writers[position] = values && vectorWriter({ ...this.table.columns[position], values });
  }

  async register(connection: api.DuckDBConnection, functionName: string): Promise<void> {
    const { name, rows, columns } = this.table;
    connection.registerTableFunction(api.DuckDBTableFunction.create({
      name: functionName,
      supportsProjectionPushdown: true,
      bindFunction(bind) {
        bind.addResultColumn("placeholder", api.BOOLEAN);
        columns.forEach(({ sqlType }, i) =>
          bind.addResultColumn(
            `c${i}`,
            sqlType === "DOUBLE[]" ? api.LIST(api.DOUBLE) : api[sqlType],
          )
        );
        bind.setCardinality(rows, true);
      },
      initFunction: (init) => {
        try {
          const writers = init.getColumnIndexes().map((index) => this.open(index - 1));
          init.setInitData(new Cursor(writers, rows));
        } catch (error) {
          this.failure = error instanceof UserError
            ? new UserError(error.problems.map((one) => ({ ...one, option: ["tables", name] })))
            : error;
          init.setError(messageOf(error));
        }
      },
      mainFunction: (info, { chunk }) => (info.initData as Cursor).next(chunk),
    }));
    const named = columns.map((column, i) => `c${i} AS ${api.quotedIdentifier(column.name)}`);
    await connection.run(
      `CREATE VIEW ${api.quotedIdentifier(name)} AS SELECT ${named} FROM ${functionName}()`,
    );
  }

  private open(position: number): VectorWriter {
    if (position < 0) return PLACEHOLDER;
    if (!this.scanned.has(position)) checkIsDistinct(this.table, position);
    this.scanned.add(position);
    return this.writers[position] ??= vectorWriter(this.table.columns[position]);
  }
}
