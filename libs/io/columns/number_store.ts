import { type Numbers, sharedArray, type StoredArray } from "@perspec/table";

const TYPES = { 1: Int8Array, 2: Int16Array, 4: Int32Array, 8: Float64Array } as const;
type Size = keyof typeof TYPES;

/** These numbers in the narrowest array that holds them. One that is narrow enough is kept. */
export function narrowed(numbers: Numbers): StoredArray {
  if (numbers instanceof Int8Array || numbers instanceof Int16Array) return numbers;
  const values = numbers instanceof Int32Array || numbers instanceof Float64Array
    ? numbers
    : new Float64Array(numbers);
  let bits = 0;
  for (let i = 0; i < values.length; i++) {
    const whole = values[i] | 0;
    if (!Object.is(whole, values[i])) return values;
    bits |= whole ^ (whole >> 31);
  }
  const Type = TYPES[bits < 2 ** 7 ? 1 : bits < 2 ** 15 ? 2 : 4];
  return values instanceof Type ? values : new Type(values);
}

/** How to allocate a column before its rows are read. */
export interface Capacity {
  /** A generous guess: pages that are never written to use no memory. */
  readonly rows: number;
  /** Whether to use shared memory, which workers can read but which is freed later. */
  readonly shared: boolean;
}

/** A growing list of numbers, in the widest type that it has been given. */
export class NumberStore {
  length = 0;
  private array: StoredArray = new Int8Array(0);

  constructor(private readonly capacity: Capacity) {}

  get bytesPerNumber(): number {
    return this.array.BYTES_PER_ELEMENT;
  }

  get byteLength(): number {
    return this.length * this.bytesPerNumber;
  }

  get values(): StoredArray {
    return this.array.subarray(0, this.length);
  }

  append(values: StoredArray): void {
    const size = Math.max(this.bytesPerNumber, values.BYTES_PER_ELEMENT) as Size;
    const needed = this.length + values.length;
    if (needed > this.array.length) {
      this.move(size, Math.max(needed, this.capacity.rows, 2 * this.array.length));
    } else if (size > this.bytesPerNumber) this.move(size, this.array.length);
    this.array.set(values, this.length);
    this.length = needed;
  }

  private move(size: Size, capacity: number): void {
    const type = TYPES[size];
    const array = this.capacity.shared
      ? sharedArray<StoredArray>(type, capacity)
      : new type(capacity);
    array.set(this.values);
    this.array = array;
  }
}
