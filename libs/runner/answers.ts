import type { Scored } from "@perspec/plugin";
import { forEachEntry, rowRange, type Table, type VectorColumn } from "@perspec/table";

const SAMPLE_ROWS = 10;

/** One test row, to show a person what the model was given and what it said. */
export interface Sample {
  readonly row: number;
  readonly label: number;
  readonly predicted: number;
  readonly probabilities: readonly number[];
  readonly width: number;
  /** The features that are not zero, as index and value. */
  readonly entries: readonly (readonly [number, number])[];
}

/** A model's answers on one run's test rows. */
export interface Answers {
  readonly scored: Scored;
  /** For each scored row, its number in its own file. */
  readonly rows: Uint32Array;
  /** The positions in `scored`, in file order. */
  readonly fileOrder: Uint32Array;
  /** A few rows, spread evenly over the file. */
  readonly samples: readonly Sample[];
}

function orderOf(rows: Uint32Array): Uint32Array {
  const positionOf = new Int32Array(rows.reduce((most, row) => Math.max(most, row), 0) + 1).fill(
    -1,
  );
  rows.forEach((row, position) => positionOf[row] = position);
  return new Uint32Array(positionOf.filter((position) => position >= 0));
}

function nonZeros(features: VectorColumn, row: number): [number, number][] {
  const entries: [number, number][] = [];
  forEachEntry(features, row, (index, value) => value !== 0 && entries.push([index, value]));
  return entries;
}

/** Gathers what is kept of a run. Rows from `dataRows` on belong to the test file. */
export function answersOf(test: Table, column: string, scored: Scored, dataRows: number): Answers {
  const features = test.column(column, "vector");
  const rows = test.rowIds.map((row) => row < dataRows ? row : row - dataRows);
  const fileOrder = orderOf(rows);
  const count = Math.min(SAMPLE_ROWS, rows.length);
  const classCount = scored.classes.length;
  const samples = Array.from(rowRange(0, count), (i) => {
    const at = fileOrder[Math.floor(i * (rows.length - 1) / Math.max(count - 1, 1))];
    return {
      row: rows[at],
      label: scored.labels[at],
      predicted: scored.predicted[at],
      probabilities: [...scored.probabilities.slice(at * classCount, (at + 1) * classCount)],
      width: features.width,
      entries: nonZeros(features, at),
    };
  });
  return { scored, rows, fileOrder, samples };
}
