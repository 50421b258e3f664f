import { csvPieces, predictionNames } from "@perspec/loop";
import type { Label } from "@perspec/plugin";
import type { TestPredictions } from "./test_predictions.ts";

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
