import { Buffer, isUtf8 } from "node:buffer";
import {
  type AsyncBuffer,
  type ColumnMetaData,
  parquetMetadataAsync,
  parquetScan,
  parquetSchema,
  type RowGroup,
  type SchemaElement,
} from "hyparquet";
import { getTreePath } from "hyparquet/src/schema.js";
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
import { decode } from "../text/bytes.ts";
import { CODECS } from "./codecs.ts";
import { checkPages, startOf } from "./pages.ts";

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

async function orDamaged<T>(file: string, read: () => T | Promise<T>): Promise<T> {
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

/** Spark gives a row group to the piece of the file that holds its middle. */
function middleOf({ columns }: RowGroup): number {
  const size = columns.reduce((sum, chunk) => sum + chunk.meta_data!.total_compressed_size, 0n);
  return startOf(columns[0].meta_data!) + Number(size / 2n);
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

function holdsBytes({ type, converted_type: converted }: SchemaElement): boolean {
  return !!type?.endsWith("BYTE_ARRAY") && converted === undefined;
}

/** Old writers store text as bare bytes. Other bytes are spelt in hexadecimal, to stay distinct. */
function bytesAsText(cell: unknown): unknown {
  if (!(cell instanceof Uint8Array)) return cell;
  return isUtf8(cell) ? decode(cell) : `0x${Buffer.from(cell).toString("hex")}`;
}

async function open(
  file: InputFile,
  chosen: readonly string[] | undefined,
  context: ReadContext,
): Promise<ParquetFile> {
  const { size, read } = await randomAccess(file);
  const buffer: AsyncBuffer = {
    byteLength: size,
    slice: (start, end = size) => read(start, end - start).slice().buffer,
  };
  const metadata = await parquetMetadataAsync(buffer);
  const tree = parquetSchema(metadata);
  const all = tree.children.map(({ element }) => element);
  checkChoice(chosen, all.map(({ name }) => name));
  checkColumnCount(all.length, { file: file.path });
  const wants = wantedColumns(chosen, context);
  const elements = all.filter(({ name }) => wants(name));
  const groups = metadata.row_groups;
  const chunksOf = ({ columns }: RowGroup): ColumnMetaData[] =>
    columns.map(({ meta_data: chunk }) => chunk!).filter((chunk) => wants(chunk.path_in_schema[0]));
  const total = (group: RowGroup, figure: "num_values" | "total_uncompressed_size"): number =>
    chunksOf(group).reduce((sum, chunk) => sum + Number(chunk[figure]), 0);
  for (const group of groups) {
    const values = Math.max(total(group, "num_values"), Number(group.num_rows));
    checkTableSize(
      Number(group.num_rows),
      32 * values + total(group, "total_uncompressed_size"),
      file.path,
    );
  }
  const scan = await parquetScan({
    file: buffer,
    metadata,
    compressors: CODECS,
    useOffsetIndex: false,
    utf8: false,
  });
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
    const values = holdsBytes(element) ? Array.from(cells, bytesAsText) : cells;
    return columnOfValues(name, values, (row) => locate(rowStart + row), false);
  }

  return {
    rows: rowsIn(groups),
    values: groups.reduce((sum, group) => sum + total(group, "num_values"), 0),
    locate,
    rowsBeforeCut: (offset) => rowsIn(groups.filter((group) => middleOf(group) < offset)),
    async *tables() {
      let rowEnd = 0;
      for (const group of groups) {
        const rowStart = rowEnd;
        rowEnd += Number(group.num_rows);
        if (rowEnd === rowStart) continue;
        await orDamaged(file.path, () => {
          for (const chunk of chunksOf(group)) {
            // If the decoder met a wrong path, it would leave a promise behind that no one awaits.
            getTreePath(tree, chunk.path_in_schema);
            checkPages(read(startOf(chunk), Number(chunk.total_compressed_size)), chunk);
          }
        });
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
