import type { Numbers, OneHotPart, VectorColumn } from "@perspec/table";

/** A source of at most one sparse entry a row. Writing runs a column at a time keeps loops short. */
export type EntryColumn = SlotColumn | NumberColumn;

export interface SlotColumn {
  readonly slots: Numbers;
  /** By slot plus one: its row in the first layer's matrix, or 0 if it makes no entry. */
  readonly matrixRows: Uint32Array;
  readonly values: Float64Array;
}

/** Row `r` has its number at `first + r * step`. */
export interface NumberColumn {
  readonly numbers: Numbers;
  readonly first: number;
  readonly step: number;
  readonly matrixRow: number;
}

function slotColumn(
  { slots, scale, width }: OneHotPart,
  rowOf: (slot: number) => number,
): SlotColumn {
  const matrixRows = new Uint32Array(width + 1);
  const values = new Float64Array(width + 1).fill(1);
  if (scale) values.set(scale, 1);
  for (let slot = 0; slot < width; slot++) {
    if (values[slot + 1] !== 0) matrixRows[slot + 1] = Math.max(rowOf(slot), 0);
  }
  return { slots, matrixRows, values };
}

/** The one-hot parts, for a matrix that has each feature in the row that `rowOf` gives, or not at all. */
export function slotColumns({ parts }: VectorColumn, rowOf: Int32Array): SlotColumn[] {
  let end = 0;
  return parts.flatMap((part) => {
    const start = (end += part.width) - part.width;
    return part.kind === "oneHot" ? slotColumn(part, (slot) => rowOf[start + slot]) : [];
  });
}

/** All the features, in order. Undefined if a part is sparse, or there would be over `limit` columns. */
export function entryColumns({ parts }: VectorColumn, limit: number): EntryColumn[] | undefined {
  const columns: EntryColumn[] = [];
  let matrixRow = 1;
  for (const part of parts) {
    const { kind, width } = part;
    if (kind === "sparse" || columns.length + (kind === "dense" ? width : 1) > limit) {
      return undefined;
    }
    if (kind === "oneHot") columns.push(slotColumn(part, (slot) => matrixRow + slot));
    for (let first = 0; kind === "dense" && first < width; first++) {
      columns.push({ numbers: part.values, first, step: width, matrixRow: matrixRow + first });
    }
    matrixRow += width;
  }
  return columns;
}
