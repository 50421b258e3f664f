import { counted, quoted, UserError } from "@perspec/diagnostics";
import { streamData } from "@perspec/io";
import {
  type Dataset,
  type DataSource,
  type Label,
  mostProbable,
  type Registry,
} from "@perspec/plugin";
import { csvPieces, predictionNames } from "@perspec/runner";
import {
  absentInput,
  type Predictions,
  Predictor,
  type TrainedModel,
  UnseenTexts,
} from "@perspec/runtime";
import { type Listener, remarked } from "./remarks.ts";

function predictBatch(predictor: Predictor, { table, locate }: Dataset, file: string): Predictions {
  const needed = predictor.trained.inputs.map(({ name }) => name);
  const spare = table.names.filter((name) => !needed.includes(name));
  const absent = needed.filter((name) => !table.has(name));
  if (absent.length > 0) {
    throw new UserError(
      absent.map((name) => ({ ...absentInput(name, spare), location: { file } })),
    );
  }
  try {
    return predictor.predict(table.drop(spare));
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    throw new UserError(error.problems.map((problem) => ({
      ...problem,
      location: problem.cell ? locate(problem.cell.row, problem.cell.column) : problem.location,
    })));
  }
}

/** Scores a file batch by batch, in constant memory, and yields the CSV text of the predictions. */
export async function* predictFile(
  trained: TrainedModel,
  registry: Registry,
  source: DataSource,
  listener: Listener,
): AsyncGenerator<string> {
  const predictor = new Predictor(trained, registry);
  const { classes, column, type } = trained.label;
  const like = [...trained.inputs, { name: column, type }];
  const unseen = new UnseenTexts(trained.inputs);
  let labelled: boolean | undefined;
  let skipped = 0;
  let skippedBy: string | undefined;
  const batches = streamData(source, registry.all("reader"), { like });
  for await (const batch of remarked(batches, listener)) {
    const { table } = batch;
    const { rowIds, probabilities, ...left } = predictBatch(predictor, batch, source.path);
    if (labelled === undefined) {
      labelled = table.has(column);
      yield* csvPieces(1, () => predictionNames(classes, labelled!));
    }
    unseen.add(table);
    skipped += table.rows - rowIds.length;
    skippedBy ??= left.skippedBy;
    const predicted = mostProbable(probabilities, classes.length);
    const labelOf = (row: number): Label | null =>
      table.has(column) ? table.cell(row - table.rowIds[0], column) as Label | null : null;
    yield* csvPieces(rowIds.length, (i) => [
      rowIds[i],
      ...labelled ? [labelOf(rowIds[i])] : [],
      classes[predicted[i]],
      ...probabilities.slice(i * classes.length, (i + 1) * classes.length),
    ]);
  }
  for (const warning of unseen.warnings) listener.warning(warning);
  if (skipped > 0) {
    listener.note(
      `No prediction for ${counted(skipped, "row")}, left out by the stage ${quoted(skippedBy)}.`,
    );
  }
}
