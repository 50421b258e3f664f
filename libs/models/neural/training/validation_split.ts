import { UserError } from "@perspec/diagnostics";
import { classCounts, type TrainingSet } from "@perspec/plugin";
import { seededRandom, shuffle } from "@perspec/random";
import { rowRange, rowsWhere } from "@perspec/table";

/** Row numbers, ascending. */
export interface ValidationSplit {
  readonly train: Uint32Array;
  readonly validation: Uint32Array;
}

/** Draws this fraction of each class to validate on, but never a class's last row. */
export function drawValidation(
  { labels, classes }: TrainingSet,
  fraction: number,
  seed: number,
): ValidationSplit {
  const wanted = classCounts(labels, classes.length)
    .map((count) => Math.min(Math.round(count * fraction), count - 1));
  const isDrawn = new Uint8Array(labels.length);
  for (const row of shuffle(rowRange(0, labels.length), seededRandom(seed, "validation"))) {
    if (wanted[labels[row]]-- > 0) isDrawn[row] = 1;
  }
  const validation = rowsWhere(labels.length, (row) => isDrawn[row] === 1);
  if (validation.length === 0) {
    throw new UserError({
      code: "empty-validation",
      data: { fraction },
      message: `A fraction of ${fraction} of each class leaves no row to validate on`,
      hint: "Raise the fraction, or remove earlyStopping.",
      option: ["earlyStopping"],
    });
  }
  return { train: rowsWhere(labels.length, (row) => isDrawn[row] === 0), validation };
}
