import { type Column, forEachEntry, rowsWhere, type VectorColumn } from "@perspec/table";

const float = new Float64Array(1);
const words = new Int32Array(float.buffer);

function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

/** Both zeros hash alike, as do all NaNs. */
function mixNumber(hash: number, value: number): number {
  if (value === 0 || Number.isNaN(value)) return mix(hash, value === 0 ? 0 : -1);
  float[0] = value;
  return mix(mix(hash, words[0]), words[1]);
}

/** A vector's non-zero entries as index, value, index, value. */
function nonZeros(column: VectorColumn, row: number): number[] {
  const entries: number[] = [];
  forEachEntry(column, row, (index, value) => value !== 0 && entries.push(index, value));
  return entries;
}

function mixColumn(hashes: Int32Array, column: Column): void {
  if (column.type === "vector") {
    hashes.forEach((hash, row) => hashes[row] = nonZeros(column, row).reduce(mixNumber, hash));
    return;
  }
  const values = column.type === "text" ? column.codes : column.values;
  for (let row = 0; row < hashes.length; row++) hashes[row] = mixNumber(hashes[row], values[row]);
}

function sameNumber(a: number, b: number): boolean {
  return a === b || (Number.isNaN(a) && Number.isNaN(b));
}

function sameCell(column: Column, a: number, b: number): boolean {
  if (column.type === "text") return column.codes[a] === column.codes[b];
  if (column.type !== "vector") return sameNumber(column.values[a], column.values[b]);
  const [first, second] = [nonZeros(column, a), nonZeros(column, b)];
  return first.length === second.length && first.every((x, i) => sameNumber(x, second[i]));
}

/** The rows that equal no earlier one in these columns. Missing values equal each other. */
export function distinctRows(columns: readonly Column[], rows: number): Uint32Array {
  const hashes = new Int32Array(rows);
  for (const column of columns) mixColumn(hashes, column);
  // Open addressing, at most half full. A `Set` could not hold more than 2^24 rows.
  const slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * rows + 1))).fill(-1);
  const mask = slots.length - 1;
  return rowsWhere(rows, (row) => {
    let slot = hashes[row] & mask;
    for (; slots[slot] >= 0; slot = (slot + 1) & mask) {
      const other = slots[slot];
      if (hashes[other] !== hashes[row]) continue;
      if (columns.every((column) => sameCell(column, row, other))) return false;
    }
    slots[slot] = row;
    return true;
  });
}
