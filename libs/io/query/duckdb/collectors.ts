/** Builds the table's columns from a result, a chunk at a time. */
import { dateValue, DuckDBTypeId as Id, DuckDBVector } from "@duckdb/node-api";
import type { Vector } from "@duckdb/node-bindings";
import { quoted, UserError } from "@perspec/diagnostics";
import { QUERY_PATH } from "@perspec/plugin";
import type { Column } from "@perspec/table";
import { columnFromValues } from "../../columns/from_values.ts";
import { narrowed, NumberStore } from "../../columns/number_store.ts";
import { TextPool } from "../../columns/text_pool.ts";
import type { ResultColumn } from "../request.ts";
import { type Conversion, dateText, findConversion, microsecondsText } from "./conversions.ts";
import type { Output } from "./outputs.ts";
import { readNumbers, textReader } from "./read_vectors.ts";

export abstract class Collector {
  protected readonly store = new NumberStore({ rows: 0, shared: false });

  constructor(readonly output: Output, protected readonly conversion: Conversion) {}

  abstract readonly byteLength: number;
  abstract add(vector: Vector, count: number): void;
  protected abstract column(): Column;

  finish(): ResultColumn {
    return { name: this.output.name, values: this.column(), reading: this.conversion.reading };
  }

  protected cells<Cell>(vector: Vector, count: number): (Cell | null)[] {
    const values = DuckDBVector.create(vector, count, this.output.type).toArray();
    const { convert = (value) => value } = this.conversion;
    return values.map((value) => value === null ? null : convert(value as never) as Cell);
  }
}

class NumberCollector extends Collector {
  /** The integers that a double would round, in the order of their rows. */
  private readonly long = { rows: [] as number[], values: [] as bigint[] };

  get byteLength(): number {
    return this.store.byteLength + 128 * this.long.rows.length;
  }

  add(vector: Vector, count: number): void {
    const values = readNumbers(vector, count, this.output.type.typeId) ??
      Float64Array.from(this.cells<number | bigint>(vector, count), (cell, row) => {
        if (typeof cell === "bigint" && !Number.isSafeInteger(Number(cell))) {
          this.long.rows.push(this.store.length + row);
          this.long.values.push(cell);
        }
        return Number(cell ?? NaN);
      });
    this.store.append(narrowed(values));
  }

  /** A column of integers that a double would round is text, so that it keeps every digit. */
  protected column(): Column {
    const { store: { values }, long } = this;
    if (long.rows.length === 0 || values.some((value) => Math.abs(value % 1) > 0)) {
      return { type: this.conversion.type as "number" | "boolean", values };
    }
    const pool = new TextPool();
    let next = 0;
    const codes = Int32Array.from(values, (value, row) => {
      const exact = long.rows[next] === row ? long.values[next++] : value;
      return Number.isNaN(value) ? -1 : pool.internString(String(exact));
    });
    return { type: "text", codes, dictionary: pool.dictionary(), order: "numeric" };
  }
}

class TextCollector extends Collector {
  private readonly pool = new TextPool();
  private readonly codeOfDay = new Map<number, number>([[NaN, -1]]);

  get byteLength(): number {
    return this.store.byteLength + this.pool.byteLength;
  }

  add(vector: Vector, count: number): void {
    const codes = new Float64Array(count);
    const codeAt = this.coder(vector, count);
    for (let row = 0; row < count; row++) codes[row] = codeAt(row);
    this.store.append(narrowed(codes));
  }

  protected column(): Column {
    return { type: "text", codes: this.store.values, dictionary: this.pool.dictionary() };
  }

  private coder(vector: Vector, count: number): (row: number) => number {
    const { pool, codeOfDay, output: { type: { typeId } } } = this;
    if (typeId === Id.VARCHAR) {
      const textAt = textReader(vector, count);
      return (row) => {
        const text = textAt(row);
        return text ? pool.intern(text) : -1;
      };
    }
    const times = readNumbers(vector, count, typeId);
    if (times && typeId === Id.DATE) {
      return (row) => {
        if (!codeOfDay.has(times[row])) {
          codeOfDay.set(times[row], pool.internString(dateText(dateValue(times[row]))));
        }
        return codeOfDay.get(times[row])!;
      };
    }
    const texts = times ? undefined : this.cells<string>(vector, count);
    return (row) => {
      const text = times ? microsecondsText(times[row]) : texts![row];
      return text === null ? -1 : pool.internString(text);
    };
  }
}

class VectorCollector extends Collector {
  byteLength = 0;
  private readonly lists: (Float64Array | null)[] = [];

  add(vector: Vector, count: number): void {
    for (const list of this.cells<Float64Array>(vector, count)) {
      this.lists.push(list);
      this.byteLength += 256 + (list?.byteLength ?? 0);
    }
  }

  protected column(): Column {
    const locate = (row: number) => ({ file: QUERY_PATH, line: row + 1 });
    return columnFromValues(this.output.name, this.lists, locate).column;
  }
}

export function createCollector(output: Output): Collector {
  const conversion = findConversion(output.type);
  if (conversion?.type === "text") return new TextCollector(output, conversion);
  if (conversion?.type === "vector") return new VectorCollector(output, conversion);
  if (conversion) return new NumberCollector(output, conversion);
  throw new UserError({
    code: "unsupported-sql-type",
    data: { column: output.name },
    message: `The result's column ${quoted(output.name)} has the type ${output.type}, which no ` +
      "column of a table can have",
    hint: "Cast it to VARCHAR, compute a number from it, or leave it out.",
    option: ["sql"],
  });
}
