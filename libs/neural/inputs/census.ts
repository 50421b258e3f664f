import type { VectorColumn } from "@perspec/table";

/** Per feature: how many rows are not 0, and the sum of their squares. */
export interface Census {
  readonly counts: Uint32Array;
  readonly squares: Float64Array;
}

export function takeCensus({ rows, width, parts }: VectorColumn): Census {
  const census = { counts: new Uint32Array(width), squares: new Float64Array(width) };
  let start = 0;
  for (const part of parts) {
    const counts = census.counts.subarray(start, start + part.width);
    const squares = census.squares.subarray(start, start + part.width);
    if (part.kind === "oneHot") {
      const { slots, scale } = part;
      for (let row = 0; row < rows; row++) if (slots[row] >= 0) counts[slots[row]]++;
      counts.forEach((count, slot) => squares[slot] = count * (scale?.[slot] ?? 1) ** 2);
    } else {
      const { values, width } = part;
      const indices = part.kind === "sparse" ? part.indices : undefined;
      for (let at = 0, column = 0; at < values.length; at++) {
        const feature = indices ? indices[at] : column;
        counts[feature] += Number(values[at] !== 0);
        squares[feature] += values[at] * values[at];
        if (++column === width) column = 0;
      }
    }
    start += part.width;
  }
  return census;
}
