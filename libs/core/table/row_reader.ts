import type { Numbers } from "./numbers.ts";
import type { VectorColumn, VectorPart } from "./vector.ts";

/** Reads one row at a time into the same two arrays: its inputs that are not 0, in order. */
export interface RowReader {
  /** How many inputs there are. */
  readonly width: number;
  readonly inputs: Uint32Array;
  readonly values: Float64Array;
  /** Returns how many it read. */
  read(features: VectorColumn, row: number): number;
}

/** A part of any kind as one class, since V8 reads fields slowly from objects of many shapes. */
class FlatPart {
  readonly width: number;
  readonly slots?: Numbers;
  /** A one-hot part's are by slot, and may be absent. */
  readonly values?: Numbers;
  readonly offsets?: Uint32Array;
  readonly indices?: Uint32Array;

  constructor(part: VectorPart) {
    this.width = part.width;
    this.slots = part.kind === "oneHot" ? part.slots : undefined;
    this.values = part.kind === "oneHot" ? part.scale : part.values;
    this.offsets = part.kind === "sparse" ? part.offsets : undefined;
    this.indices = part.kind === "sparse" ? part.indices : undefined;
  }
}

/** Reads the features as they are. */
export class FeatureReader implements RowReader {
  readonly inputs: Uint32Array;
  readonly values: Float64Array;
  private features?: VectorColumn;
  private parts: FlatPart[] = [];

  constructor(readonly width: number) {
    this.inputs = new Uint32Array(width);
    this.values = new Float64Array(width);
  }

  // This is `forEachEntry` without a call per entry, or a branch on whether one is zero.
  read(features: VectorColumn, row: number): number {
    if (features !== this.features) this.parts = features.parts.map((part) => new FlatPart(part));
    this.features = features;
    const { inputs, values, parts } = this;
    let count = 0;
    for (let p = 0, start = 0; p < parts.length; p++) {
      const { width, slots, values: stored, offsets, indices } = parts[p];
      if (slots !== undefined) {
        const slot = slots[row];
        const value = stored !== undefined && slot >= 0 ? stored[slot] : 1;
        inputs[count] = start + slot;
        values[count] = value;
        count += Number(slot >= 0) & Number(value !== 0);
      } else {
        const first = offsets === undefined ? row * width : offsets[row];
        const end = offsets === undefined ? first + width : offsets[row + 1];
        for (let at = first; at < end; at++) {
          inputs[count] = start + (indices === undefined ? at - first : indices[at]);
          count += Number((values[count] = stored![at]) !== 0);
        }
      }
      start += width;
    }
    return count;
  }
}
