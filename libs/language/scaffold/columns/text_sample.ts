/** The texts by which a column is judged. */

const SAMPLE_SIZE = 1000;
const MAX_ROWS_SEARCHED = 100_000;

export interface TextSample {
  /** Distinct texts, in the order of their first rows. */
  readonly distinct: readonly string[];
  /** The texts of rows from all over the column. */
  readonly rows: readonly string[];
}

function spread(values: Float64Array, size = SAMPLE_SIZE): number[] {
  const length = Math.min(values.length, size);
  return Array.from({ length }, (_, i) => values[Math.floor(i * values.length / length)]);
}

/** `values` has a number or a code for each row that is not missing. */
export function sampleTexts(values: Float64Array, toText: (value: number) => string): TextSample {
  const distinct = Float64Array.from(new Set(spread(values, MAX_ROWS_SEARCHED)));
  return { distinct: spread(distinct).map(toText), rows: spread(values).map(toText) };
}

export function share(texts: readonly string[], test: (text: string) => boolean): number {
  return texts.filter(test).length / texts.length;
}

/**
 * Whether the column is of a kind, but for some bad cells. Those may be a few texts in many rows,
 * such as `unknown`, or many texts in a few rows, such as typing errors.
 */
export function isMostly({ distinct, rows }: TextSample, test: (text: string) => boolean): boolean {
  const ofDistinct = share(distinct, test);
  return ofDistinct >= 0.8 || (ofDistinct >= 0.4 && share(rows, test) >= 0.9);
}
