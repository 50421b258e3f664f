import {
  type Column,
  forEachEntry,
  type Numbers,
  type Table,
  takeColumn,
  type VectorColumn,
  vectorColumn,
} from "@perspec/table";

/** How many entries of a vector are read. Those that are most often non-zero are chosen. */
const MAX_ENTRIES = 256;

/** Stands for a missing value. Unlike NaN, it equals itself and sorts first. */
export const MISSING = -Infinity;

/** A column, or one entry of a vector, on some of the rows. */
export interface Variable {
  readonly name: string;
  /** Whether the values are codes of texts, and so have no order. */
  readonly isText: boolean;
  readonly values: Float64Array;
  /** The column of the data that a stage made it from. */
  readonly source?: string;
}

/** The name by which the user knows a variable. */
export function sourceName({ name, source }: Variable): string {
  return source ?? name;
}

function entryVariables(name: string, column: VectorColumn): Variable[] {
  const counts = new Map<number, number>();
  for (let row = 0; row < column.rows; row++) {
    forEachEntry(
      column,
      row,
      (at, value) => value !== 0 && counts.set(at, (counts.get(at) ?? 0) + 1),
    );
  }
  const kept = new Map(
    [...counts].sort((a, b) => b[1] - a[1]).slice(0, MAX_ENTRIES)
      .map(([at]) => [at, new Float64Array(column.rows)]),
  );
  for (let row = 0; row < column.rows; row++) {
    forEachEntry(column, row, (at, value) => {
      const values = kept.get(at);
      if (values) values[row] = Number.isNaN(value) ? MISSING : value;
    });
  }
  return Array.from(kept, ([at, values]) => ({ name: `${name}[${at}]`, isText: false, values }));
}

/** A one-hot part is read as one category, so that it needs no entry for each of its values. */
function vectorVariables(name: string, { rows, parts }: VectorColumn): Variable[] {
  const categories = parts.flatMap((part) =>
    part.kind === "oneHot" ? { name, isText: true, values: new Float64Array(part.slots) } : []
  );
  const others = vectorColumn(
    rows,
    parts.map((part) =>
      part.kind === "oneHot" ? { ...part, slots: new Int8Array(rows).fill(-1) } : part
    ),
  );
  return [...categories, ...entryVariables(name, others)];
}

export function columnVariables(name: string, column: Column): Variable[] {
  if (column.type === "vector") return vectorVariables(name, column);
  const isText = column.type === "text";
  const values = new Float64Array(isText ? column.codes : column.values);
  for (let i = 0; i < values.length; i++) {
    if (isText ? values[i] < 0 : Number.isNaN(values[i])) values[i] = MISSING;
  }
  return [{ name, isText, values }];
}

/** The named columns on these rows. */
export function readVariables(table: Table, names: readonly string[], rows: Numbers): Variable[] {
  return names.flatMap((name) => columnVariables(name, takeColumn(table.column(name), rows)));
}

/** The lower-case words of a column's name: `patientID` has `patient` and `id`. */
export function splitWords(name: string): string[] {
  return name.replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2").toLowerCase().match(/\p{L}+/gu) ?? [];
}
