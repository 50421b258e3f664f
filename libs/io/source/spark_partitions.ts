import { rowRange } from "@perspec/table";
import type { ReadResult } from "@perspec/plugin";

/** Spark's `spark.sql.files.openCostInBytes` and `maxPartitionBytes`. */
const OPEN_COST = 2 ** 22;
const MAX_SPLIT_BYTES = 2 ** 27;

/** What the built-in readers return. */
export interface FileResult extends ReadResult {
  /** How many rows Spark gives to the pieces before a cut at this byte. Absent where unknown. */
  readonly rowsBeforeCut?: (offset: number) => number;
}

/** One file of a dataset. */
export interface SparkFile {
  readonly storedSize: number;
  readonly rows: number;
  /** Absent for a file that cannot be cut, such as gzip. */
  readonly rowsBeforeCut?: (offset: number) => number;
}

interface Piece {
  readonly bytes: number;
  readonly start: number;
  readonly end: number;
}

function cut(files: readonly SparkFile[], pieceSize: number): Piece[] {
  const pieces: Piece[] = [];
  let start = 0;
  for (const { storedSize, rows, rowsBeforeCut } of files) {
    const firstRow = start;
    const step = rowsBeforeCut ? pieceSize : storedSize;
    for (let at = 0; at < storedSize; at += step) {
      const end = firstRow + (at + step < storedSize ? rowsBeforeCut!(at + step) : rows);
      pieces.push({ bytes: Math.min(step, storedSize - at), start, end });
      start = end;
    }
  }
  return pieces;
}

/** Spark cuts files into pieces, and packs these, largest first, into partitions. */
export function sparkPartitions(files: readonly SparkFile[], cores: number): Uint32Array[] {
  const total = files.reduce((sum, file) => sum + file.storedSize + OPEN_COST, 0);
  const pieceSize = Math.min(MAX_SPLIT_BYTES, Math.max(OPEN_COST, Math.floor(total / cores)));
  const partitions: Piece[][] = [];
  let filled = Infinity;
  for (const piece of cut(files, pieceSize).sort((a, b) => b.bytes - a.bytes)) {
    if (filled + piece.bytes > pieceSize) {
      partitions.push([]);
      filled = 0;
    }
    partitions.at(-1)!.push(piece);
    filled += piece.bytes + OPEN_COST;
  }
  return partitions.map((pieces) => {
    const rows = new Uint32Array(pieces.reduce((sum, { start, end }) => sum + end - start, 0));
    pieces.reduce(
      (at, { start, end }) => (rows.set(rowRange(start, end), at), at + end - start),
      0,
    );
    return rows;
  });
}
