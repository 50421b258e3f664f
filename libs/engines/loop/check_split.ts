import type { Split } from "@perspec/plugin";

/**
 * Throws a `TypeError` where a split would give a wrong score: a row that does not exist, an empty
 * part, or a test row that is trained on although the loop does not say so.
 */
export function checkSplit(split: Split, rows: number, scoresTrainingRows = false): void {
  const { train, test, validation } = split ?? {};
  const parts = Array.isArray(train) ? [test, ...train, ...validation ? [validation] : []] : [];
  if (parts.length === 0 || !parts.every((part) => part instanceof Uint32Array)) {
    throw new TypeError("split must return { train: [Uint32Array], test: Uint32Array }");
  }
  if (test.length === 0 || train.every((part) => part.length === 0)) {
    throw new TypeError(`split gave no ${test.length === 0 ? "test" : "training"} rows`);
  }
  const isTested = new Uint8Array(rows);
  for (const [index, part] of parts.entries()) {
    for (let i = 0; i < part.length; i++) {
      const row = part[i];
      if (row >= rows) {
        throw new TypeError(`split gave row ${row}, but the rows run from 0 to ${rows - 1}`);
      }
      if (index === 0) isTested[row] = 1;
      else if (isTested[row] && !scoresTrainingRows) {
        throw new TypeError(
          `split gave row ${row} both to learn from and to test on. If that is meant, check must ` +
            "return scoresTrainingRows: true",
        );
      }
    }
  }
}
