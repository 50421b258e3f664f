import { gather, type Numbers, rowRange, toShared } from "./arrays.ts";
import {
  type Cell,
  cellAt,
  type Column,
  columnLength,
  type ColumnOf,
  type ColumnType,
  shareColumn,
  takeColumn,
} from "./column.ts";
import { textsOf } from "./dictionary.ts";

/** A column seen through a list of rows, which is applied when the column is first read. */
class ColumnView {
  constructor(private source: Column, private rows?: Numbers) {}

  read(): Column {
    if (this.rows) this.source = takeColumn(this.source, this.rows);
    this.rows = undefined;
    return this.source;
  }

  /** Columns seen through the same rows share the composed list, by way of `composed`. */
  take(rows: Numbers, composed: Map<Numbers, Numbers>): ColumnView {
    if (!this.rows) return new ColumnView(this.source, rows);
    if (!composed.has(this.rows)) composed.set(this.rows, gather(this.rows, rows));
    return new ColumnView(this.source, composed.get(this.rows));
  }
}

function withLength(name: string, column: Column, rows: number): Column {
  const length = columnLength(column);
  if (length === rows) return column;
  throw new RangeError(`Column "${name}" has ${length} rows, but the table has ${rows}`);
}

/** A table as it crosses to another thread. */
export interface SharedTable {
  readonly columns: readonly (readonly [string, Column])[];
  readonly rowIds: Uint32Array;
}

/**
 * Named columns of equal length. It never changes: every method that edits returns a new table.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { numberColumn, Table } from "perspec";
 *
 * const table = Table.of([["x", numberColumn([1, 2, 3])]]);
 * assert.deepEqual([...table.take([0, 2]).numbers("x")], [1, 3]);
 * assert.equal(table.rows, 3);
 * ```
 */
export class Table {
  private constructor(
    private readonly views: ReadonlyMap<string, Column | ColumnView>,
    /** For each row, its number in the data as read, from 0. */
    readonly rowIds: Uint32Array,
  ) {}

  /** A table of these columns, whose rows are numbered from 0 unless `rowIds` says otherwise. */
  static of(columns: Iterable<readonly [string, Column]>, rowIds?: Uint32Array): Table {
    const views = new Map<string, Column | ColumnView>();
    for (const [name, column] of columns) {
      rowIds ??= rowRange(0, columnLength(column));
      views.set(name, withLength(name, column, rowIds.length));
    }
    return new Table(views, rowIds ?? rowRange(0, 0));
  }

  /** The table that another thread shared. */
  static fromShared({ columns, rowIds }: SharedTable): Table {
    return Table.of(columns.map(([name, column]) => [name, shareColumn(column)]), rowIds);
  }

  get rows(): number {
    return this.rowIds.length;
  }

  get names(): string[] {
    return [...this.views.keys()];
  }

  has(name: string): boolean {
    return this.views.has(name);
  }

  /** A column as it is stored. With `type`, it must have that type. */
  column(name: string): Column;
  column<T extends ColumnType>(name: string, type: T): ColumnOf<T>;
  column(name: string, type?: ColumnType): Column {
    const view = this.views.get(name);
    const column = view instanceof ColumnView ? view.read() : view;
    if (!column) throw new RangeError(`No column "${name}" among: ${this.names.join(", ")}`);
    if (type && column.type !== type) {
      throw new TypeError(`Column "${name}" holds ${column.type} values, but ${type} is wanted`);
    }
    return column;
  }

  /** A copy of a number or boolean column; NaN is missing. */
  numbers(name: string): Float64Array {
    const column = this.column(name);
    return new Float64Array(
      (column.type === "boolean" ? column : this.column(name, "number")).values,
    );
  }

  /** A copy of a text column; `null` is missing. */
  texts(name: string): (string | null)[] {
    const { codes, dictionary } = this.column(name, "text");
    const texts = textsOf(dictionary);
    return Array.from(codes, (code) => texts[code] ?? null);
  }

  cell(row: number, name: string): Cell {
    return cellAt(this.column(name), row);
  }

  /** This table with a column replaced in place, or added at the end. */
  with(name: string, column: Column): Table {
    return this.withAll([[name, column]]);
  }

  /** This table with several columns replaced or added. */
  withAll(columns: Iterable<readonly [string, Column]>): Table {
    const views = new Map(this.views);
    for (const [name, column] of columns) views.set(name, withLength(name, column, this.rows));
    return new Table(views, this.rowIds);
  }

  /** This table without those of the named columns that it has. */
  drop(names: Iterable<string>): Table {
    const views = new Map(this.views);
    for (const name of names) views.delete(name);
    return new Table(views, this.rowIds);
  }

  /** The rows at these positions, in that order. A column is copied only when it is read. */
  take(rows: Numbers): Table {
    const composed = new Map<Numbers, Numbers>();
    const views = new Map<string, ColumnView>();
    for (const [name, view] of this.views) {
      views.set(
        name,
        view instanceof ColumnView ? view.take(rows, composed) : new ColumnView(view, rows),
      );
    }
    return new Table(views, gather(this.rowIds, rows));
  }

  /** The first rows. */
  head(count: number): Table {
    return this.take(rowRange(0, Math.min(count, this.rows)));
  }

  /** The columns in shared memory, ready for `postMessage`. */
  share(): SharedTable {
    return {
      columns: this.names.map((name) => [name, shareColumn(this.column(name))]),
      rowIds: toShared(this.rowIds),
    };
  }
}
