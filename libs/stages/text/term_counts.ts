import type { SparsePart, TextColumn } from "@perspec/table";
import type { Splitter } from "./terms.ts";

export interface CountOptions {
  readonly width: number;
  readonly split: Splitter;
  /** A term's slot, or -1 if it has none. */
  findSlot(term: string): number;
  /** The least count that is kept; below 1, as a share of the text's terms. */
  readonly minCount: number;
  readonly binary: boolean;
}

/** Sparse entries, in arrays that grow. */
class Entries {
  indices = new Uint32Array(64);
  values = new Float64Array(64);
  length = 0;

  reserve(count: number): void {
    if (this.length + count <= this.indices.length) return;
    const { indices, values } = this;
    const capacity = Math.max(2 * indices.length, this.length + count);
    (this.indices = new Uint32Array(capacity)).set(indices);
    (this.values = new Float64Array(capacity)).set(values);
  }

  /** Adds again the entries from `start` up to `end`. */
  repeat(start: number, end: number): void {
    this.reserve(end - start);
    this.indices.copyWithin(this.length, start, end);
    this.values.copyWithin(this.length, start, end);
    this.length += end - start;
  }

  /** Adds a text's counts. Its slots are sorted in place, and each run becomes an entry. */
  count(terms: readonly string[], { findSlot, minCount, binary }: CountOptions): void {
    this.reserve(terms.length);
    const { indices, values } = this;
    let end = this.length;
    for (const term of terms) {
      const slot = findSlot(term);
      if (slot >= 0) indices[end++] = slot;
    }
    indices.subarray(this.length, end).sort();
    const least = minCount >= 1 ? minCount : minCount * terms.length;
    for (let start = this.length, next = start; start < end; start = next) {
      while (next < end && indices[next] === indices[start]) next++;
      if (next - start < least) continue;
      indices[this.length] = indices[start];
      values[this.length++] = binary ? 1 : next - start;
    }
  }
}

/** How often each row has each term. A missing text has none. */
export function termCounts({ codes, dictionary }: TextColumn, counting: CountOptions): SparsePart {
  const offsets = new Uint32Array(codes.length + 1);
  const entries = new Entries();
  // A text that was seen before is not split again.
  const firstRows = new Int32Array(dictionary.length).fill(-1);
  for (let row = 0; row < codes.length; row++) {
    if (codes[row] >= 0) {
      if (firstRows[codes[row]] < 0) firstRows[codes[row]] = row;
      const first = firstRows[codes[row]];
      if (first < row) entries.repeat(offsets[first], offsets[first + 1]);
      else entries.count(counting.split(dictionary.at(codes[row])!), counting);
    }
    offsets[row + 1] = entries.length;
  }
  const { indices, values, length } = entries;
  return {
    kind: "sparse",
    width: counting.width,
    offsets,
    indices: indices.slice(0, length),
    values: values.slice(0, length),
  };
}
