// Where everything is in the kernel's memory. Positions in the text count from `TEXT`.

export const BLOCK_RECORDS: i32 = 1024;
/** Room for a block of cells, a record of the most columns, and padded copies of short records. */
export const MAX_CELLS: i32 = 1 << 22;
export const MAX_POWER: i32 = 250;
export const SLOT_COUNT: i32 = 4 * BLOCK_RECORDS;

/** The room for a list with an entry for each record. */
const LIST: i32 = 16 * BLOCK_RECORDS;

/** Per record, and once more for the end: its first entry in `CELLS`. */
export const FIRSTS: i32 = 1 * LIST;
/** Per record: its position, and its line. */
export const STARTS: i32 = 2 * LIST;
export const LINES: i32 = 3 * LIST;
/** Per row of data: its first entry in `CELLS`. */
export const ROWS: i32 = 4 * LIST;
/** One column of a block as doubles, and again in a narrower type. */
export const VALUES: i32 = 5 * LIST;
export const NARROW: i32 = 6 * LIST;
/** Per distinct text in one column of a block: an entry in `CELLS` that has it, its hash and code. */
export const TEXT_ENTRIES: i32 = 7 * LIST;
export const TEXT_HASHES: i32 = 8 * LIST;
export const TEXT_CODES: i32 = 9 * LIST;
/** Per row: which of the distinct texts it has. */
export const TEXT_OF_ROW: i32 = 10 * LIST;
export const SLOTS: i32 = 11 * LIST;
/** Each power of ten from `-MAX_POWER` as the sum of two doubles; zero until it is first used. */
export const WIDE_POWERS: i32 = 12 * LIST;
/** The start and end of each cell. The end is stored as `~end` where the cell holds escapes. */
export const CELLS: i32 = 16 * LIST;
/** The delimiter and the comment prefix. */
export const MARKS: i32 = CELLS + 8 * MAX_CELLS;
export const TEXT: i32 = MARKS + LIST;

// @inline
export function byteAt(at: i32): i32 {
  return load<u8>(at, TEXT);
}
