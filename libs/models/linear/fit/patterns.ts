import type { OneHotPart } from "@perspec/table";

/** A part, and the entry of the features at which it starts. */
export interface PartAt<Part> {
  readonly part: Part;
  readonly first: number;
}

/** Several one-hot parts as one: each distinct combination of their slots is a pattern. */
export interface Patterns {
  readonly parts: readonly PartAt<OneHotPart>[];
  /** Each row's pattern. */
  readonly codes: Int32Array;
  /** For each pattern, a row that has it. */
  readonly examples: readonly number[];
}

/** A pattern costs more than a row, so parts are merged only while each pattern has this many rows. */
const ROWS_PER_PATTERN = 32;

/** Refines the patterns by one more part. */
function refine({ parts, codes, examples }: Patterns, next: PartAt<OneHotPart>): Patterns {
  const { slots, width } = next.part;
  const refined = new Int32Array(examples.length * (width + 1)).fill(-1);
  const found: number[] = [];
  for (let row = 0; row < codes.length; row++) {
    const key = codes[row] * (width + 1) + slots[row] + 1;
    if (refined[key] < 0) refined[key] = found.push(row) - 1;
    codes[row] = refined[key];
  }
  return { parts: [...parts, next], codes, examples: found };
}

/** Groups one-hot parts, so that a row costs one look-up for each group, not one for each part. */
export function groupPatterns(parts: readonly PartAt<OneHotPart>[], rows: number): Patterns[] {
  const groups: Patterns[] = [];
  for (const next of parts) {
    const last = groups.at(-1);
    const fits = last && last.examples.length * (next.part.width + 1) * ROWS_PER_PATTERN <= rows;
    groups.push(
      refine(
        fits ? groups.pop()! : { parts: [], codes: new Int32Array(rows), examples: [0] },
        next,
      ),
    );
  }
  return groups;
}
