// Finds the distinct texts in one column of a block, so that the host looks each up only once.
import {
  CELLS,
  ROWS,
  SLOT_COUNT,
  SLOTS,
  TEXT,
  TEXT_CODES,
  TEXT_ENTRIES,
  TEXT_HASHES,
  TEXT_OF_ROW,
  VALUES,
} from "./memory.ts";

/** Up to eight bytes from `at`, as far as `left` reaches. */
// @inline
function wordAt(at: i32, left: i32): u64 {
  const half = <u64> (4 * min(left, 8));
  return load<u64>(at, TEXT) & ~(<u64> -1 << half << half);
}

// @inline
function hashBetween(start: i32, end: i32): i32 {
  let hash = <u64> (end - start);
  do {
    hash = (hash ^ wordAt(start, end - start)) * 0x9e3779b97f4a7c15;
    hash ^= hash >> 32;
  } while ((start += 8) < end);
  return <i32> (hash * 0xd6e8feb86659fd93 >> 32);
}

export function hash(start: i32, end: i32): i32 {
  return hashBetween(start, end);
}

/** Whether the cell at an entry has these bytes, escaped or not alike. */
// @inline
function holds(entry: i32, start: i32, storedEnd: i32): bool {
  let other = load<i32>(4 * entry, CELLS);
  const otherEnd = load<i32>(4 * entry, CELLS + 4);
  const flag = storedEnd >> 31, end = storedEnd ^ flag;
  if ((otherEnd ^ flag) - other !== end - start) return false;
  do {
    if (wordAt(start, end - start) !== wordAt(other, end - start)) return false;
    other += 8;
  } while ((start += 8) < end);
  return true;
}

/** Fills `TEXT_ENTRIES`, `TEXT_HASHES` and `TEXT_OF_ROW`, and returns how many texts there are. */
export function findTexts(column: i32, rows: i32): i32 {
  const mask = min(SLOT_COUNT, 8 << (31 - clz(rows))) - 1;
  memory.fill(SLOTS, 0, 2 * (mask + 1));
  let texts = 0;
  for (let row = 0; row < rows; row++) {
    const entry = load<i32>(4 * row, ROWS) + 2 * column;
    const start = load<i32>(4 * entry, CELLS), end = load<i32>(4 * entry, CELLS + 4);
    const hash = hashBetween(start, end ^ (end >> 31));
    let text = 0;
    for (let slot = hash & mask;; slot = (slot + 1) & mask) {
      text = <i32> load<u16>(2 * slot, SLOTS) - 1;
      if (text < 0) {
        text = texts++;
        store<u16>(2 * slot, texts, SLOTS);
        store<i32>(4 * text, entry, TEXT_ENTRIES);
        store<i32>(4 * text, hash, TEXT_HASHES);
        break;
      }
      if (load<i32>(4 * text, TEXT_HASHES) !== hash) continue;
      if (holds(load<i32>(4 * text, TEXT_ENTRIES), start, end)) break;
    }
    store<i32>(4 * row, text, TEXT_OF_ROW);
  }
  return texts;
}

/** Gives each row, in `VALUES`, the code that the host has put in `TEXT_CODES` for its text. */
export function spreadCodes(rows: i32): void {
  for (let row = 0; row < rows; row++) {
    store<f64>(8 * row, load<f64>(8 * load<i32>(4 * row, TEXT_OF_ROW), TEXT_CODES), VALUES);
  }
}
