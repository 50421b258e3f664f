import type { VectorColumn } from "@perspec/table";

/** Reads one row at a time into the same two arrays: its inputs that are not 0, in order. */
export interface RowReader {
  /** How many inputs there are. */
  readonly width: number;
  readonly inputs: Uint32Array;
  readonly values: Float64Array;
  /** Returns how many it read. */
  read(features: VectorColumn, row: number): number;
}

/** Reads the features as they are. */
export class FeatureReader implements RowReader {
  readonly inputs: Uint32Array;
  readonly values: Float64Array;

  constructor(readonly width: number) {
    this.inputs = new Uint32Array(width);
    this.values = new Float64Array(width);
  }

  // This is `forEachEntry` without a call per entry, which would double the cost of a prediction.
  read({ parts }: VectorColumn, row: number): number {
    const { inputs, values } = this;
    let count = 0;
    for (let p = 0, start = 0; p < parts.length; p++) {
      const part = parts[p];
      const { kind, width } = part;
      if (kind === "oneHot") {
        const slot = part.slots[row];
        if (slot >= 0) {
          inputs[count] = start + slot;
          if ((values[count] = part.scale ? part.scale[slot] : 1) !== 0) count++;
        }
      } else {
        const first = kind === "dense" ? row * width : part.offsets[row];
        const end = kind === "dense" ? first + width : part.offsets[row + 1];
        for (let at = first; at < end; at++) {
          inputs[count] = start + (kind === "dense" ? at - first : part.indices[at]);
          if ((values[count] = part.values[at]) !== 0) count++;
        }
      }
      start += width;
    }
    return count;
  }
}
