import { type ColumnType, type Numbers, rowLoops } from "@perspec/table";

/** A class as the data spells it. */
export type Label = string | number | boolean;

/** The classes of an experiment. Everywhere else a class is its index in `classes`. */
export interface Classes {
  readonly classes: readonly Label[];
  /** The class that two-class models and metrics treat as positive. Default: the last. */
  readonly positive: number;
}

/** The column to predict, and its classes. */
export interface PlannedLabel extends Classes {
  readonly column: string;
  readonly type: Exclude<ColumnType, "vector">;
}

/** How many rows each class has. Rows without a label, marked -1, are not counted. */
export function classCounts(labels: Numbers, classCount: number): number[] {
  return Array.from(rowLoops.countCodes(labels, classCount));
}
