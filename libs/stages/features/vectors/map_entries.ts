import {
  entryCount,
  type SparsePart,
  type VectorColumn,
  vectorColumn,
  type VectorPart,
} from "@perspec/table";
import { keepNames } from "./names.ts";
import { RowEntries } from "./row_entries.ts";
import { allocateDense, assertFits, type SizeAdvice } from "./size.ts";

/** A new value for the entry at this position of a vector. */
export type EntryMap = (value: number, entry: number) => number;

/** The entries of a compact part whose zeros become something else. */
function filledEntries({ width }: VectorPart, map: EntryMap): number[] {
  const filled = [];
  for (let entry = 0; entry < width; entry++) if (map(0, entry) !== 0) filled.push(entry);
  return filled;
}

/** Maps what a part stores, and leaves the zeros that it does not store. */
function mapStored(part: VectorPart, map: EntryMap): VectorPart {
  const { width } = part;
  if (part.kind === "oneHot") {
    const scale = new Float64Array(width).map((_, slot) => map(part.scale?.[slot] ?? 1, slot));
    return { kind: "oneHot", width, slots: part.slots, scale };
  }
  if (part.kind === "sparse") {
    const { offsets, indices } = part;
    const values = part.values.map((value, at) => map(value, indices[at]));
    return { kind: "sparse", width, offsets, indices, values };
  }
  const values = new Float64Array(part.values.length);
  for (let at = 0; at < values.length;) {
    for (let entry = 0; entry < width; entry++, at++) values[at] = map(part.values[at], entry);
  }
  return { kind: "dense", width, values };
}

/** Maps the stored entries of some vectors, and stores the `filled` ones in every row. */
function mapSparsely(vectors: VectorColumn, filled: readonly number[], map: EntryMap): SparsePart {
  const { rows, width } = vectors;
  const entries = new RowEntries(vectors);
  const offsets = new Uint32Array(rows + 1);
  const indices = new Uint32Array(entryCount(vectors) + rows * filled.length);
  const values = new Float64Array(indices.length);
  let size = 0;
  for (let row = 0; row < rows; row++) {
    const count = entries.load(row);
    for (let i = 0, j = 0; i < count || j < filled.length; size++) {
      const stored = i < count ? entries.indices[i] : width;
      const entry = indices[size] = Math.min(stored, filled[j] ?? width);
      values[size] = map(entry === stored ? entries.values[i++] : 0, entry);
      if (entry === filled[j]) j++;
    }
    offsets[row + 1] = size;
  }
  return {
    kind: "sparse",
    width,
    offsets,
    indices: indices.slice(0, size),
    values: values.slice(0, size),
  };
}

function mapDensely(vectors: VectorColumn, values: Float64Array, map: EntryMap): VectorPart {
  const { rows, width } = vectors;
  const entries = new RowEntries(vectors);
  const zeros = new Float64Array(width).map(map);
  for (let row = 0; row < rows; row++) {
    values.set(zeros, row * width);
    for (let i = entries.load(row) - 1; i >= 0; i--) {
      const entry = entries.indices[i];
      values[row * width + entry] = map(entries.values[i], entry);
    }
  }
  return { kind: "dense", width, values };
}

/**
 * Maps every entry of a vector column, its zeros too, and keeps the parts and their names. A sparse
 * or one-hot part stays so unless most of its zeros become something else.
 */
export function mapEntries(
  name: string,
  { rows, parts }: VectorColumn,
  map: EntryMap,
  advice: SizeAdvice,
): VectorColumn {
  function mapPart(part: VectorPart, first: number): VectorPart {
    const own: EntryMap = (value, entry) => map(value, first + entry);
    const filled = part.kind === "dense" ? [] : filledEntries(part, own);
    if (filled.length === 0) return mapStored(part, own);
    const alone = vectorColumn(rows, [part]);
    if (2 * filled.length > part.width) {
      return mapDensely(alone, allocateDense(name, rows, part.width, advice), own);
    }
    assertFits(name, rows, filled.length, advice);
    return mapSparsely(alone, filled, own);
  }
  let end = 0;
  return vectorColumn(
    rows,
    parts.map((part) => ({
      ...mapPart(part, (end += part.width) - part.width),
      ...keepNames(part),
    })),
  );
}
