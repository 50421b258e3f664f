/** `confusion[actual][predicted]` counts rows. */
export type Confusion = readonly (readonly number[])[];

/** How one class fared against the rest. A ratio of no rows is NaN. */
export interface ClassFigures {
  /** How many rows belong to the class. */
  readonly support: number;
  /** How many rows were said to. */
  readonly predicted: number;
  readonly precision: number;
  readonly recall: number;
  readonly f1: number;
}

/** Each class's figures, in the order of the matrix. */
export function classFigures(confusion: Confusion): ClassFigures[] {
  return confusion.map((row, k) => {
    const support = row.reduce((sum, count) => sum + count, 0);
    const predicted = confusion.reduce((sum, other) => sum + other[k], 0);
    return {
      support,
      predicted,
      precision: row[k] / predicted,
      recall: row[k] / support,
      f1: 2 * row[k] / (support + predicted),
    };
  });
}
