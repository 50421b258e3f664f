import { type Notice } from "@perspec/diagnostics";
import { streamData } from "@perspec/io";
import type { DataSource, Label, Reader } from "@perspec/plugin";
import { csvPieces, predictionNames } from "@perspec/runner";
import { BatchScorer, type Predictor } from "@perspec/runtime";

interface Options {
  readonly readers: readonly Reader[];
  /** Receives the notes and warnings, once, when their counts are final. */
  report(notice: Notice): void;
}

/** Scores a file batch by batch, in constant memory, and yields the CSV text of the predictions. */
export async function* predictFile(
  predictor: Predictor,
  source: DataSource,
  { readers, report }: Options,
): AsyncGenerator<string> {
  const { inputs, reading, labelIsDerived, label: { classes, column, type } } = predictor.trained;
  const like = labelIsDerived ? inputs : [...inputs, { name: column, type }];
  const scorer = new BatchScorer(predictor, source.path);
  let labelled: boolean | undefined;
  try {
    for await (const batch of streamData(source, readers, { like, reading })) {
      const { table } = batch;
      const { rowIds, predicted, probabilities } = scorer.score(batch);
      if (labelled === undefined) {
        labelled = !labelIsDerived && table.has(column);
        yield* csvPieces(1, () => predictionNames(classes, labelled!));
      }
      const labelOf = (row: number): Label | null =>
        table.has(column) ? table.cell(row - table.rowIds[0], column) as Label | null : null;
      yield* csvPieces(rowIds.length, (i) => [
        rowIds[i],
        ...labelled ? [labelOf(rowIds[i])] : [],
        classes[predicted[i]],
        ...probabilities.slice(i * classes.length, (i + 1) * classes.length),
      ]);
    }
  } finally {
    scorer.notices().forEach(report);
  }
}
