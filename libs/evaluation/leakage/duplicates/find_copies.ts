import { type Column, forEachEntry, type Numbers } from "@perspec/table";

const double = new Float64Array(1);
const words = new Int32Array(double.buffer);

/** Two 32-bit hashes per row. Rows count as equal if both agree: 1 in 2⁶⁴ pairs by chance. */
type Hashes = Int32Array;

function mix(hashes: Hashes, row: number, word: number): void {
  const a = Math.imul(hashes[2 * row] ^ word, 0x9e3779b1);
  const b = Math.imul(hashes[2 * row + 1] + word + 1, 0x85ebca6b);
  hashes[2 * row] = a ^ (a >>> 15);
  hashes[2 * row + 1] = b ^ (b >>> 13);
}

function mixDouble(hashes: Hashes, row: number, value: number): void {
  // Adding 0 makes -0 equal to 0, and NaN has many bit firstCopies.
  double[0] = Number.isNaN(value) ? -Number.MAX_VALUE : value + 0;
  mix(hashes, row, words[0]);
  mix(hashes, row, words[1]);
}

function mixIntegers(hashes: Hashes, values: Int32Array): void {
  for (let row = 0; row < values.length; row++) mix(hashes, row, values[row]);
}

function mixColumn(hashes: Hashes, column: Column, scratch: Int32Array): void {
  if (column.type === "vector") {
    for (let row = 0; row < column.rows; row++) {
      forEachEntry(column, row, (index, value) => {
        if (value === 0) return;
        mix(hashes, row, index);
        mixDouble(hashes, row, value);
      });
    }
    return;
  }
  const values: Numbers = column.type === "text" ? column.codes : column.values;
  if (ArrayBuffer.isView(values) && !(values instanceof Float64Array)) {
    // One array type keeps the loop fast.
    scratch.set(values);
    return mixIntegers(hashes, scratch);
  }
  for (let row = 0; row < values.length; row++) mixDouble(hashes, row, values[row]);
}

/** Gives, for each row, the first row that equals it in all these columns. */
export type CopyFinder = (columns: readonly Column[]) => Int32Array;

/** All calls share one hash table, which for millions of rows is most of the checks' memory. */
export function copyFinder(rows: number): CopyFinder {
  const hashes = new Int32Array(2 * rows);
  const slots = new Int32Array(2 ** Math.ceil(Math.log2(1.5 * rows + 1)));
  return (columns) => findFirstCopies(columns, hashes.fill(0), slots.fill(-1));
}

function findFirstCopies(
  columns: readonly Column[],
  hashes: Hashes,
  slots: Int32Array,
): Int32Array {
  const rows = hashes.length / 2;
  const firstCopies = new Int32Array(rows);
  for (const column of columns) mixColumn(hashes, column, firstCopies);
  const mask = slots.length - 1;
  for (let row = 0; row < rows; row++) {
    const a = hashes[2 * row];
    const b = hashes[2 * row + 1];
    let slot = (a ^ b) & mask;
    while (
      slots[slot] >= 0 && (hashes[2 * slots[slot]] !== a || hashes[2 * slots[slot] + 1] !== b)
    ) {
      slot = (slot + 1) & mask;
    }
    if (slots[slot] < 0) slots[slot] = row;
    firstCopies[row] = slots[slot];
  }
  return firstCopies;
}
