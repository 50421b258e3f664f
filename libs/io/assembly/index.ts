// The reader's kernel: the loops that touch every byte. kernel/kernel.ts is its host.
export {
  CELLS,
  FIRSTS,
  LINES,
  MARKS,
  MAX_CELLS,
  MAX_POWER,
  NARROW,
  ROWS,
  STARTS,
  TEXT,
  TEXT_CODES,
  TEXT_ENTRIES,
  TEXT_HASHES,
  VALUES,
  WIDE_POWERS,
} from "./memory.ts";
export { narrow, parseColumn, parseNumber } from "./numbers.ts";
export { count, errorPosition, line, position, scan } from "./scan.ts";
export { findTexts, hash, spreadCodes } from "./texts.ts";
