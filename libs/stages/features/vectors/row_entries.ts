import type { VectorColumn } from "@perspec/table";

/** The stored entries of one row at a time, in buffers that are reused, for loops to run over. */
export class RowEntries {
  readonly indices: Uint32Array;
  readonly values: Float64Array;

  constructor(private readonly column: VectorColumn) {
    const most = column.parts.reduce(
      (sum, part) => sum + (part.kind === "oneHot" ? 1 : Math.min(part.width, part.values.length)),
      0,
    );
    this.indices = new Uint32Array(most);
    this.values = new Float64Array(most);
  }

  /** Loads a row, left to right, and returns how many entries it has. */
  load(row: number): number {
    const { indices, values } = this;
    let count = 0;
    let first = 0;
    for (const part of this.column.parts) {
      if (part.kind === "dense") {
        for (let i = 0; i < part.width; i++, count++) {
          indices[count] = first + i;
          values[count] = part.values[row * part.width + i];
        }
      } else if (part.kind === "sparse") {
        for (let at = part.offsets[row]; at < part.offsets[row + 1]; at++, count++) {
          indices[count] = first + part.indices[at];
          values[count] = part.values[at];
        }
      } else if (part.slots[row] >= 0) {
        indices[count] = first + part.slots[row];
        values[count++] = part.scale?.[part.slots[row]] ?? 1;
      }
      first += part.width;
    }
    return count;
  }
}
