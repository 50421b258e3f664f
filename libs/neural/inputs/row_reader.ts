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
    let count = 0;
    let start = 0;
    for (const part of parts) {
      if (part.kind === "oneHot") {
        const slot = part.slots[row];
        if (slot >= 0) count = this.keep(count, start + slot, part.scale ? part.scale[slot] : 1);
      } else if (part.kind === "dense") {
        const { width, values } = part;
        for (let i = 0; i < width; i++) {
          count = this.keep(count, start + i, values[row * width + i]);
        }
      } else {
        for (let at = part.offsets[row], end = part.offsets[row + 1]; at < end; at++) {
          count = this.keep(count, start + part.indices[at], part.values[at]);
        }
      }
      start += part.width;
    }
    return count;
  }

  private keep(count: number, input: number, value: number): number {
    this.inputs[count] = input;
    this.values[count] = value;
    return count + Number(value !== 0);
  }
}
