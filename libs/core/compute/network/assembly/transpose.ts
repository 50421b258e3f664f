import { IS_SINGLE, LANES, REAL, VECTOR } from "./lanes.ts";

// @inline
function lowHalves(a: v128, b: v128): v128 {
  return v128.shuffle<u64>(a, b, 0, 2);
}

// @inline
function highHalves(a: v128, b: v128): v128 {
  return v128.shuffle<u64>(a, b, 1, 3);
}

/** Transposes as many vectors as a vector has lanes. */
// @inline
function square(from: usize, fromRow: usize, to: usize, toRow: usize): void {
  const a = v128.load(from);
  const b = v128.load(from + fromRow);
  if (!IS_SINGLE) {
    v128.store(to, lowHalves(a, b));
    v128.store(to + toRow, highHalves(a, b));
    return;
  }
  const c = v128.load(from + 2 * fromRow);
  const d = v128.load(from + 3 * fromRow);
  const abLow = v128.shuffle<u32>(a, b, 0, 4, 1, 5);
  const cdLow = v128.shuffle<u32>(c, d, 0, 4, 1, 5);
  const abHigh = v128.shuffle<u32>(a, b, 2, 6, 3, 7);
  const cdHigh = v128.shuffle<u32>(c, d, 2, 6, 3, 7);
  v128.store(to, lowHalves(abLow, cdLow));
  v128.store(to + toRow, highHalves(abLow, cdLow));
  v128.store(to + 2 * toRow, lowHalves(abHigh, cdHigh));
  v128.store(to + 3 * toRow, highHalves(abHigh, cdHigh));
}

// deno-fmt-ignore
// @inline
function transpose(
  intoLines: bool, byRow: usize, rowBytes: usize, lines: usize, lineBytes: usize, span: usize,
): void {
  for (let column: usize = 0; column < rowBytes; column += VECTOR) {
    const line = lines + column / REAL * lineBytes;
    for (let at = line, row = byRow + column; at < line + span; at += VECTOR) {
      if (intoLines) square(row, rowBytes, at, lineBytes);
      else square(at, lineBytes, row, rowBytes);
      row += LANES * rowBytes;
    }
  }
}

/** From a matrix with `rowBytes` for each row of a tile, to a line for each of its columns. */
// deno-fmt-ignore
export function toLines(byRow: usize, rowBytes: usize, lines: usize, line: usize, span: usize): void {
  transpose(true, byRow, rowBytes, lines, line, span);
}

/** The reverse of `toLines`. */
// deno-fmt-ignore
export function toRows(byRow: usize, rowBytes: usize, lines: usize, line: usize, span: usize): void {
  transpose(false, byRow, rowBytes, lines, line, span);
}
