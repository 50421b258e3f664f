import { classCounts, type TrainingSet } from "@perspec/plugin";
import { type Random, shuffle } from "@perspec/random";
import { gather, rowRange, rowsWhere, takeColumn, type VectorColumn } from "@perspec/table";

/** The fold of a row that is in every fit's training rows. */
const NO_FOLD = -1;

/** Deals the rows out to at most `count` folds, class by class. A class's only row gets none. */
export function drawFolds({ labels, classes }: TrainingSet, count: number, random: Random) {
  const counts = classCounts(labels, classes.length);
  let dealt = 0;
  const next = counts.map((rows) => rows < 2 ? 0 : (dealt += rows) - rows);
  const rowFolds = new Int8Array(labels.length).fill(NO_FOLD);
  for (const row of shuffle(rowRange(0, labels.length), random)) {
    if (counts[labels[row]] >= 2) rowFolds[row] = next[labels[row]]++ % count;
  }
  return { rowFolds, count: Math.max(Math.min(count, dealt), 1) };
}

/** The rows of one fold as validation rows, if it has any, and the others as training rows. */
export function foldData(data: TrainingSet, rowFolds: Int8Array, fold: number): TrainingSet {
  const [train, validation] = [false, true].map((isHeldOut) => {
    const rows = rowsWhere(rowFolds.length, (row) => (rowFolds[row] === fold) === isHeldOut);
    return {
      features: takeColumn(data.features, rows) as VectorColumn,
      labels: gather(data.labels, rows),
    };
  });
  return {
    ...data,
    ...train,
    partitions: [train.labels.length],
    validation: validation.labels.length > 0 ? validation : undefined,
  };
}
