import { byteSize, UserError } from "@perspec/plugin";
import type { Address } from "./kernel.ts";
import { MEMORY_LIMIT, PAGE_BYTES } from "./limits.ts";

/** Allocations start on cache lines, so that no two threads write to one. */
export const CACHE_LINE = 64;

export interface ArrayType<T> {
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

export function roundUp(size: number, multiple: number): number {
  return Math.ceil(size / multiple) * multiple;
}

/**
 * A shared WebAssembly memory that is handed out front to back. Such a memory never shrinks and is
 * collected late, so each thread keeps one and reuses it. Views stay valid when it grows.
 */
export class Arena {
  readonly memory: WebAssembly.Memory = new WebAssembly.Memory({
    initial: 1,
    maximum: MEMORY_LIMIT / PAGE_BYTES,
    shared: true,
  });
  private end = CACHE_LINE;
  /** Beyond this the memory is untouched, so it is zero and costs nothing yet. */
  private used = CACHE_LINE;

  /** How many bytes are handed out. */
  get size(): number {
    return this.end;
  }

  /** Room for this many bytes, all zero. */
  allocate(bytes: number): Address {
    const start = this.end;
    const end = start + roundUp(bytes, CACHE_LINE);
    if (end > MEMORY_LIMIT) {
      throw new UserError({
        message: `This network and its rows need more than the ${byteSize(MEMORY_LIMIT)} that ` +
          "one fit can use",
        hint: "Set precision to f32, use fewer rows or smaller layers, or run with --engine spark.",
      });
    }
    this.reach(end);
    new Uint8Array(this.memory.buffer, start, Math.min(end, this.used) - start).fill(0);
    this.end = end;
    this.used = Math.max(this.used, end);
    return start;
  }

  /** A new array of zeros. Its `byteOffset` is its address. */
  array<T>(type: ArrayType<T>, length: number): T {
    const address = this.allocate(length * type.BYTES_PER_ELEMENT);
    return new type(this.memory.buffer, address, length);
  }

  /** Stores these 32-bit words. */
  words(words: readonly number[]): Address {
    const array = this.array(Uint32Array, words.length);
    array.set(words);
    return array.byteOffset;
  }

  /** Runs `work`, then takes back all that it allocated. */
  borrow<T>(work: () => T): T {
    const end = this.end;
    try {
      return work();
    } finally {
      this.end = end;
    }
  }

  clear(): void {
    this.end = CACHE_LINE;
  }

  /** Grows ahead of need, because growing interrupts every thread that shares the memory. */
  private reach(end: number): void {
    const size = this.memory.buffer.byteLength;
    if (end <= size) return;
    this.memory.grow((Math.min(roundUp(1.25 * end, 2 ** 20), MEMORY_LIMIT) - size) / PAGE_BYTES);
  }
}
