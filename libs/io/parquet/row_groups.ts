import {
  type AsyncBuffer,
  parquetMetadataAsync,
  parquetScan,
  parquetSchema,
  type RowGroup,
  type SchemaElement,
} from "hyparquet";
import { compressors } from "hyparquet-compressors";
import { type Column, rowRange, Table } from "@perspec/table";
import {
  type InputFile,
  messageOf,
  type Place,
  type ReadContext,
  UserError,
} from "@perspec/plugin";
import { checkChoice, wantedColumns } from "../columns/choice.ts";
import { emptyColumn } from "../columns/conform.ts";
import { columnOfValues } from "../columns/of_values.ts";
import { checkColumnCount, checkTableSize } from "../limits.ts";
import { randomAccess } from "../source/input_file.ts";

/** A Parquet file whose footer has been read. */
export interface ParquetFile {
  readonly rows: number;
  /** How many values the columns to be read hold. */
  readonly values: number;
  /** A table for each row group. */
  tables(): AsyncIterable<Table>;
  locate(row: number): Place;
  rowsBeforeCut(offset: number): number;
}

async function orDamaged<T>(file: string, read: () => Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    if (error instanceof UserError) throw error;
    throw new UserError({
      message: `This Parquet file cannot be read: ${messageOf(error)}`,
      hint: "If it is damaged or cut short, copy it again; else write it with the usual settings.",
      place: { file },
    });
  }
}

async function bufferOf(file: InputFile): Promise<AsyncBuffer> {
  const { size, read } = await randomAccess(file);
  return {
    byteLength: size,
    slice: (start, end = size) => read(start, end - start).slice().buffer,
  };
}

/** Spark gives a row group to the piece of the file that holds its middle. */
function middleOf({ columns }: RowGroup): number {
  const { dictionary_page_offset: dictionary, data_page_offset: data } = columns[0].meta_data!;
  const size = columns.reduce((sum, chunk) => sum + chunk.meta_data!.total_compressed_size, 0n);
  return Number((dictionary && dictionary < data ? dictionary : data) + size / 2n);
}

function rowsIn(groups: readonly RowGroup[]): number {
  return groups.reduce((sum, group) => sum + Number(group.num_rows), 0);
}

/** The type that a column has even where a row group holds only nulls. */
function plainType(
  { type, converted_type: converted }: SchemaElement,
): "text" | "boolean" | "number" {
  if (type === "BOOLEAN") return "boolean";
  return type === "BYTE_ARRAY" && converted !== "DECIMAL" ? "text" : "number";
}

async function open(
  file: InputFile,
  chosen: readonly string[] | undefined,
  context: ReadContext,
): Promise<ParquetFile> {
  const buffer = await bufferOf(file);
  const metadata = await parquetMetadataAsync(buffer);
  const all = parquetSchema(metadata).children.map(({ element }) => element);
  checkChoice(chosen, all.map(({ name }) => name));
  checkColumnCount(all.length, { file: file.path });
  const wants = wantedColumns(chosen, context);
  const elements = all.filter(({ name }) => wants(name));
  const groups = metadata.row_groups;
  const valuesIn = ({ columns }: RowGroup): number =>
    columns.reduce(
      (sum, { meta_data: chunk }) =>
        sum + (wants(chunk!.path_in_schema[0]) ? Number(chunk!.num_values) : 0),
      0,
    );
  const largest = groups.reduce((most, group) => Math.max(most, valuesIn(group)), 0);
  checkTableSize(rowsIn(groups), 32 * largest, file.path);
  const scan = await parquetScan({ file: buffer, metadata, compressors, useOffsetIndex: false });
  // A Parquet file has no lines, so a row's number stands in.
  const locate = (row: number): Place => ({ file: file.path, line: row + 1 });

  async function readColumn(
    element: SchemaElement,
    rowStart: number,
    rowEnd: number,
  ): Promise<Column> {
    const { name } = element;
    const cells: ArrayLike<unknown> = await scan.readColumn({ column: name, rowStart, rowEnd });
    if (cells.length !== rowEnd - rowStart) throw new Error(`column ${name} lacks rows`);
    if (Array.prototype.every.call(cells, (cell) => (cell ?? null) === null)) {
      return emptyColumn({ type: plainType(element) }, cells.length);
    }
    return columnOfValues(name, cells, (row) => locate(rowStart + row), false);
  }

  return {
    rows: rowsIn(groups),
    values: groups.reduce((sum, group) => sum + valuesIn(group), 0),
    locate,
    rowsBeforeCut: (offset) => rowsIn(groups.filter((group) => middleOf(group) < offset)),
    async *tables() {
      for (const { rowStart, rowEnd } of scan.ranges) {
        const columns: [string, Column][] = [];
        for (const element of elements) {
          const column = await orDamaged(file.path, () => readColumn(element, rowStart, rowEnd));
          columns.push([element.name, column]);
        }
        yield Table.of(columns, rowRange(rowStart, rowEnd));
      }
    },
  };
}

export function openParquet(
  file: InputFile,
  chosen: readonly string[] | undefined,
  context: ReadContext,
): Promise<ParquetFile> {
  return orDamaged(file.path, () => open(file, chosen, context));
}
