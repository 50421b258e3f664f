/** The arrays that columns are stored in. Whole numbers may use the narrowest that fits. */
export type StoredArray = Int8Array | Int16Array | Int32Array | Uint32Array | Float64Array;

/** A stored array as its readers see it: `map` on narrow storage would truncate silently. */
export interface Numbers extends Iterable<number> {
  readonly length: number;
  readonly [index: number]: number;
}
