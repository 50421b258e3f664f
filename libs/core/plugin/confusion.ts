/** `confusion[actual][predicted]` counts rows. */
export type Confusion = readonly (readonly number[])[];

/** The figures of one class against the rest. A ratio of no rows is NaN. */
export interface ClassFigures {
  /** How many rows belong to the class. */
  readonly support: number;
  /** How many rows were predicted to belong to it. */
  readonly predicted: number;
  readonly precision: number;
  readonly recall: number;
  readonly f1: number;
  readonly falsePositiveRate: number;
}

/** Each class's figures, in the order of the matrix. */
export function classFigures(confusion: Confusion): ClassFigures[] {
  const rows = confusion.flat().reduce((sum, count) => sum + count, 0);
  return confusion.map((row, k) => {
    const support = row.reduce((sum, count) => sum + count, 0);
    const predicted = confusion.reduce((sum, other) => sum + other[k], 0);
    return {
      support,
      predicted,
      precision: row[k] / predicted,
      recall: row[k] / support,
      f1: 2 * row[k] / (support + predicted),
      falsePositiveRate: (predicted - row[k]) / (rows - support),
    };
  });
}
