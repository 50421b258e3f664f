import type { Sample } from "@perspec/loop";
import type { Scored } from "@perspec/plugin";
import { sortByKey } from "@perspec/splits/sort";
import { forEachEntry, gather, rowRange, type Table, type VectorColumn } from "@perspec/table";
import { spreadSample } from "./rows.ts";

const SAMPLE_ROWS = 10;

/** A model's predictions for one run's test rows. */
export interface PredictedRows {
  readonly scored: Pick<Scored, "labels" | "predicted" | "probabilities">;
  /** For each scored row, its position in the experiment's table. */
  readonly positions: Uint32Array;
  /** For each scored row, its number in its own input. */
  readonly rows: Uint32Array;
  /** The indices into `scored`, in the order of the input. */
  readonly fileOrder: Uint32Array;
}

/** What is kept of the first run's predictions. */
export interface TestPredictions extends PredictedRows {
  readonly scored: Scored;
  /** A few rows, spread evenly over the input. */
  readonly samples: readonly Sample[];
}

function nonZeros(features: VectorColumn, row: number): [number, number][] {
  const entries: [number, number][] = [];
  forEachEntry(features, row, (index, value) => value !== 0 && entries.push([index, value]));
  return entries;
}

/** Gathers what `predictions.csv` needs of a run. */
export function collectPredictedRows(
  { rowIds: positions }: Pick<Table, "rowIds">,
  { labels, predicted, probabilities }: Scored,
  sourceRows: Uint32Array,
): PredictedRows {
  const rows = gather(sourceRows, positions);
  const fileOrder = sortByKey(rowRange(0, rows.length), rows);
  return { scored: { labels, predicted, probabilities }, positions, rows, fileOrder };
}

/** Gathers what is kept of the first run. */
export function collectTestPredictions(
  test: Table,
  column: string,
  scored: Scored,
  sourceRows: Uint32Array,
): TestPredictions {
  const features = test.column(column, "vector");
  const { positions, rows, fileOrder } = collectPredictedRows(test, scored, sourceRows);
  const classCount = scored.classes.length;
  const samples = Array.from(spreadSample(fileOrder, SAMPLE_ROWS), (at) => ({
    row: rows[at],
    label: scored.labels[at],
    predicted: scored.predicted[at],
    probabilities: [...scored.probabilities.slice(at * classCount, (at + 1) * classCount)],
    width: features.width,
    entries: nonZeros(features, at),
  }));
  return { scored, positions, rows, fileOrder, samples };
}
