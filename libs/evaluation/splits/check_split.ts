import type { Split } from "@perspec/plugin";

/**
 * Throws a `TypeError` where a plugin's split would give a wrong score: a row that does not exist,
 * an empty part, or a test row that is trained on although the loop does not say so.
 */
export function checkSplit(split: Split, rows: number, scoresTrainingRows = false): void {
  const { train, test, validation } = split ?? {};
  const parts = Array.isArray(train) ? [...train, test, ...validation ? [validation] : []] : [];
  if (parts.length === 0 || !parts.every((part) => part instanceof Uint32Array)) {
    throw new TypeError("split must return { train: [Uint32Array], test: Uint32Array }");
  }
  const outside = parts.map((part) => part.find((row) => row >= rows)).find(Number.isInteger);
  if (outside !== undefined) {
    throw new TypeError(`split gave row ${outside}, but the rows run from 0 to ${rows - 1}`);
  }
  if (test.length === 0 || train.every((part) => part.length === 0)) {
    throw new TypeError(`split gave no ${test.length === 0 ? "test" : "training"} rows`);
  }
  if (scoresTrainingRows) return;
  const isTested = new Uint8Array(rows);
  for (const row of test) isTested[row] = 1;
  for (const part of [...train, validation]) {
    const shared = part?.find((row) => isTested[row] === 1);
    if (shared === undefined) continue;
    throw new TypeError(
      `split gave row ${shared} both to learn from and to test on. If that is meant, check must ` +
        "return scoresTrainingRows: true",
    );
  }
}
