import type { Location } from "@perspec/diagnostics";
import { cellAt, type Column, PackedDictionary } from "@perspec/table";
import { emptyColumn } from "../columns/conform.ts";
import { columnFromValues } from "../columns/from_values.ts";
import { narrowed } from "../columns/number_store.ts";
import { TextPool } from "../columns/text_pool.ts";
import type { CellType } from "./cell_types.ts";

function isFraction(cell: unknown): boolean {
  return typeof cell === "number" && !Number.isSafeInteger(cell);
}

/**
 * One column of one batch. While its values are of one plain type, they go into typed arrays at
 * once: kept as objects, they would cost more in garbage collection than in all the rest.
 */
export class ColumnBuilder {
  private kind?: "number" | "boolean" | "text";
  private rows = 0;
  /** Numbers, truth values or the codes of texts. NaN is NULL. */
  private readonly values: Float64Array;
  private readonly texts = new TextPool();
  /** All the values, from the first one on that does not fit. */
  private cells?: unknown[];

  constructor(private readonly type: CellType, capacity: number) {
    this.values = new Float64Array(capacity);
  }

  add(value: unknown): void {
    if (this.cells) this.cells.push(value);
    else if (value === null) this.values[this.rows++] = NaN;
    else if (typeof value === "number" && !Number.isNaN(value) && this.holds("number")) {
      this.values[this.rows++] = value;
    } else if (typeof value === "string" && this.holds("text")) {
      this.values[this.rows++] = this.texts.internString(value);
    } else if (typeof value === "boolean" && this.holds("boolean")) {
      this.values[this.rows++] = Number(value);
    } else {
      const column = this.plainColumn();
      this.cells = [...Array.from({ length: this.rows }, (_, row) => cellAt(column, row)), value];
    }
  }

  /** `mixed` tells that the values were of several types. */
  build(name: string, locate: (row: number) => Location): { column: Column; mixed: boolean } {
    let { cells } = this;
    if (!cells) return { column: this.plainColumn(), mixed: false };
    if (this.type.isDecimal && cells.some(isFraction)) {
      cells = cells.map((cell) => cell === null ? null : Number(cell));
    }
    const { column, mixed } = columnFromValues(name, cells, locate);
    if (column.type !== "number" || !cells.includes(NaN)) return { column, mixed };
    const sortGroups = Int8Array.from(cells, (cell) => Number(Number.isNaN(cell)));
    return { column: { ...column, sortGroups }, mixed };
  }

  private holds(kind: "number" | "boolean" | "text"): boolean {
    return (this.kind ??= kind) === kind;
  }

  private plainColumn(): Column {
    const { kind: type, rows, type: { order } } = this;
    if (!type) return emptyColumn(this.type, rows);
    const values = this.values.slice(0, rows);
    if (type !== "text") return { type, values: narrowed(values) };
    for (let row = 0; row < rows; row++) if (Number.isNaN(values[row])) values[row] = -1;
    // Strings would count against the engine's heap, which is smaller than the table's limit.
    const { bytes, offsets } = this.texts.packed();
    const dictionary = new PackedDictionary(bytes.slice(), offsets.slice());
    return { type, codes: narrowed(values), dictionary, ...order && { order } };
  }
}
