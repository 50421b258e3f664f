import { csvLine } from "@perspec/io/csv-line";
import type { Label } from "@perspec/plugin";

const ROWS_PER_PIECE = 4096;

/** The header of a predictions file. */
export function predictionNames(classes: readonly Label[], labelled: boolean): string[] {
  const probabilities = classes.map((label) => `probability_${label}`);
  return ["row", ...labelled ? ["label"] : [], "prediction", ...probabilities];
}

/** The CSV text of so many rows, in pieces that stay small however many there are. */
export function* csvPieces(
  count: number,
  cellsOf: (index: number) => (Label | null)[],
): Generator<string> {
  for (let start = 0; start < count; start += ROWS_PER_PIECE) {
    let piece = "";
    const end = Math.min(count, start + ROWS_PER_PIECE);
    for (let i = start; i < end; i++) piece += csvLine(cellsOf(i));
    yield piece;
  }
}
