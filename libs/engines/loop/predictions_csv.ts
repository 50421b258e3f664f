import { csvLine } from "@perspec/io/csv-line";
import type { Label } from "@perspec/plugin";
import type { TestPredictions } from "./test_predictions.ts";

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

/** Each model's predictions in file order. With several models, a last column names the model. */
export function* predictionsCsv(
  classes: readonly Label[],
  models: readonly { readonly name: string; readonly predictions: TestPredictions }[],
): Generator<string> {
  const several = models.length > 1;
  yield* csvPieces(1, () => [...predictionNames(classes, true), ...several ? ["model"] : []]);
  for (const { name, predictions: { scored, rows, fileOrder } } of models) {
    yield* csvPieces(fileOrder.length, (i) => {
      const at = fileOrder[i];
      return [
        rows[at],
        classes[scored.labels[at]],
        classes[scored.predicted[at]],
        ...scored.probabilities.slice(at * classes.length, (at + 1) * classes.length),
        ...several ? [name] : [],
      ];
    });
  }
}
