import { quoted, UserError } from "@perspec/diagnostics";
import type { Dataset } from "@perspec/plugin";
import {
  codeArray,
  type Column,
  columnLength,
  entryCount,
  forEachEntry,
  type NumberColumn,
  PackedDictionary,
  rowLoops,
  sharedArray,
  type SparsePart,
  Table,
  type TextColumn,
  type VectorColumn,
  vectorColumn,
} from "@perspec/table";
import { asText, emptyColumn, isEmpty } from "./conform.ts";
import { inferMixed } from "./infer_types.ts";
import { narrowed, NumberStore } from "./number_store.ts";
import { TextPool } from "./text_pool.ts";

function stackTexts(columns: readonly TextColumn[], rows: number): TextColumn {
  const pool = new TextPool(true);
  const store = new NumberStore({ rows, shared: true });
  for (const { codes, dictionary } of columns) {
    const recoded = Int32Array.from({ length: dictionary.length }, (_, code) => {
      if (!(dictionary instanceof PackedDictionary)) {
        return pool.internString(dictionary.at(code)!);
      }
      const { bytes, offsets } = dictionary;
      return pool.intern(bytes, offsets[code], offsets[code + 1]);
    });
    const block = codeArray(pool.count, codes.length);
    rowLoops.lookUp(block, recoded, codes, -1);
    store.append(block);
  }
  const order = columns.find((column) => column.order)?.order;
  const ordered = order &&
    columns.every((column) => column.order || isEmpty(column) || order === "bytes");
  const storedAs = columns.find((column) => column.storedAs)?.storedAs;
  const isStoredAlike = storedAs &&
    columns.every((column) => column.storedAs === storedAs || isEmpty(column));
  const stacked = {
    type: "text",
    codes: store.values,
    dictionary: pool.dictionary(),
    ...isStoredAlike && { storedAs },
  } as const;
  return ordered ? { ...stacked, order } : stacked;
}

/** Narrower sparse vectors are padded with zeros. */
function stackVectors(columns: readonly VectorColumn[], rows: number): VectorColumn {
  const width = columns.reduce((most, column) => Math.max(most, column.width), 0);
  const sparse = columns.some(({ parts }) => parts.some((part) => part.kind !== "dense"));
  const count = columns.reduce((sum, column) => sum + entryCount(column), 0);
  const values = sharedArray(Float64Array, count);
  const indices = sharedArray(Uint32Array, sparse ? count : 0);
  const offsets = sharedArray(Uint32Array, rows + 1);
  let at = 0, done = 0;
  const store = (index: number, value: number): void => {
    if (sparse) indices[at] = index;
    values[at++] = value;
  };
  for (const column of columns) {
    for (let row = 0; row < column.rows; row++) {
      forEachEntry(column, row, store);
      offsets[++done] = at;
    }
  }
  const stored = { width, values: values.subarray(0, at) };
  return vectorColumn(rows, [
    sparse
      ? { kind: "sparse", offsets, indices: indices.subarray(0, at), ...stored }
      : { kind: "dense", ...stored },
  ]);
}

function isDense(column: Column): column is VectorColumn {
  return column.type === "vector" && column.parts.every((part) => part.kind === "dense");
}

/** The stacked column, with a sort key if a part has one, or if only some of them are sparse. */
function withSortGroups<T extends NumberColumn | VectorColumn>(stacked: T, parts: readonly T[]): T {
  const keyOf = (part: T): number => part.type === "vector" && isEmpty(part) ? -1 : +isDense(part);
  if (parts.every((part) => !part.sortGroups && keyOf(part) === keyOf(parts[0]))) return stacked;
  const sortGroups = new Int8Array(columnLength(stacked));
  let at = 0;
  for (const part of parts) {
    if (part.sortGroups) sortGroups.set(part.sortGroups, at);
    else sortGroups.fill(keyOf(part), at, at + columnLength(part));
    at += columnLength(part);
  }
  return { ...stacked, sortGroups };
}

function stackColumn(name: string, tables: readonly Table[], locate: Dataset["locate"]): Column {
  const given = tables.map((table) => table.has(name) ? table.column(name) : undefined);
  const filled = given.map((column) => column && !isEmpty(column) ? column : undefined);
  const model = filled.find((column) => column) ?? given.find((column) => column)!;
  const columns = filled.map((column, i) => column ?? emptyColumn(model, tables[i].rows));
  let rows = 0;
  columns.forEach((column, i) => {
    const otherWidth = isDense(column) && isDense(model) && column.width !== model.width;
    if (otherWidth || (column.type === "vector") !== (model.type === "vector")) {
      throw new UserError({
        code: "nested-column",
        data: { column: name },
        message: `Column ${quoted(name)} is nested: its cells change their shape here`,
        hint: "Give every row a single value, or a list of the same length.",
        location: locate(rows, name),
      });
    }
    rows += tables[i].rows;
  });
  if (columns.some((column) => column.type !== model.type)) {
    return inferMixed(name, stackTexts(columns.map(asText), rows), locate).column;
  }
  if (model.type === "text") return stackTexts(columns as TextColumn[], rows);
  if (model.type === "vector") {
    const vectors = columns as VectorColumn[];
    const stacked = withSortGroups(stackVectors(vectors, rows), vectors);
    if (!vectors.some(({ sparseRows }) => sparseRows)) return stacked;
    const stored = vectors.map((one) =>
      vectorColumn(one.rows, one.sparseRows ? [one.sparseRows] : one.parts)
    );
    return { ...stacked, sparseRows: stackVectors(stored, rows).parts[0] as SparsePart };
  }
  const store = new NumberStore({ rows, shared: true });
  for (const { values } of columns as NumberColumn[]) store.append(narrowed(values));
  const stacked = { type: model.type, values: store.values } as NumberColumn;
  return withSortGroups(stacked, columns as NumberColumn[]);
}

/** Tables one below the other, numbered from 0. A column that one lacks is missing in its rows. */
export function stackTables(
  tables: readonly Table[],
  locate: Dataset["locate"],
  names: Iterable<string> = new Set(tables.flatMap((table) => table.names)),
): Table {
  return Table.of(Array.from(names, (name) => [name, stackColumn(name, tables, locate)]));
}
