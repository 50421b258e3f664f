import { sharedArray, type StoredArray } from "@perspec/table";

const TYPES = [Int8Array, Int16Array, Int32Array, Float64Array] as const;
const FLOATS = 3;

/** Which of `TYPES` is the narrowest to hold these numbers. */
function rankOf(values: Float64Array, count: number): number {
  let bits = 0;
  for (let i = 0; i < count; i++) {
    const value = values[i];
    const whole = value | 0;
    if (whole !== value || (whole === 0 && 1 / value < 0)) return FLOATS;
    bits |= whole ^ (whole >> 31);
  }
  return bits < 2 ** 7 ? 0 : bits < 2 ** 15 ? 1 : 2;
}

/** How to lay out a column whose rows are still to come. */
export interface Room {
  /** A generous guess: memory that is never written to is never taken. */
  readonly rows: number;
  /** In memory that worker threads see. Short-lived batches are freed sooner without. */
  readonly shared: boolean;
}

/** A growing list of numbers, in the narrowest array that holds them all. */
export class NumberStore {
  length = 0;
  private rank = 0;
  private array: StoredArray = new Int8Array(0);

  constructor(private readonly room: Room) {}

  get byteLength(): number {
    return this.length * this.array.BYTES_PER_ELEMENT;
  }

  get values(): StoredArray {
    return this.array.subarray(0, this.length);
  }

  append(values: Float64Array, count = values.length): void {
    const rank = this.rank === FLOATS ? FLOATS : Math.max(this.rank, rankOf(values, count));
    const needed = this.length + count;
    if (needed > this.array.length) {
      this.move(rank, Math.max(needed, this.room.rows, 2 * this.array.length));
    } else if (rank > this.rank) this.move(rank, this.array.length);
    this.array.set(values.subarray(0, count), this.length);
    this.length = needed;
  }

  private move(rank: number, capacity: number): void {
    const type = TYPES[rank];
    const array = this.room.shared ? sharedArray<StoredArray>(type, capacity) : new type(capacity);
    array.set(this.values);
    this.array = array;
    this.rank = rank;
  }
}

/** These numbers in the narrowest array that holds them. */
export function narrowed(values: Float64Array): StoredArray {
  const rank = rankOf(values, values.length);
  return rank === FLOATS ? values : new TYPES[rank](values);
}
