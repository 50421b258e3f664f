import { byteSize, UserError } from "@perspec/diagnostics";

/** An offset into a kernel's memory, in bytes. Nothing is stored at 0, so it stands for none. */
export type Address = number;

/** A WebAssembly memory is counted in pages of this size. */
export const PAGE_BYTES = 2 ** 16;
/** All that 32-bit addresses reach, less a page so that no end address wraps to 0. */
export const MEMORY_LIMIT = 2 ** 32 - PAGE_BYTES;
/** Allocations start on cache lines, so that no two threads write to one. */
export const CACHE_LINE = 64;
/** The kernels that run in an arena are compiled for a memory of at least this size. */
const MIN_BYTES = 2 ** 26;

export interface ArrayType<T> {
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

export function roundUp(size: number, multiple: number): number {
  return Math.ceil(size / multiple) * multiple;
}

/** Thrown by an arena that is too small, where a larger one would do. */
export class ArenaFull extends Error {
  constructor(readonly needed: number) {
    super(`The kernel's memory is too small for ${byteSize(needed)}`);
  }
}

/**
 * A bump allocator over a shared WebAssembly memory. The garbage collector frees such a memory late,
 * so a thread keeps its arena and reuses it. It never grows, since other threads hold views of it.
 * It starts large instead, because a page costs nothing until it is touched.
 */
export class Arena {
  readonly memory: WebAssembly.Memory;
  private end = CACHE_LINE;
  /** Beyond this the memory is untouched, so it is zero and costs nothing yet. */
  private used = CACHE_LINE;

  /** An arena that holds well over this many bytes. */
  constructor(needed = 0) {
    let bytes = MIN_BYTES;
    while (bytes < 2 * needed) bytes *= 2;
    const pages = Math.min(bytes, MEMORY_LIMIT) / PAGE_BYTES;
    this.memory = new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true });
  }

  /** How many bytes are allocated. */
  get size(): number {
    return this.end;
  }

  /** Whether it holds this many bytes in all, or is as large as an arena can be. */
  holds(bytes: number): boolean {
    return this.memory.buffer.byteLength >= Math.min(bytes, MEMORY_LIMIT);
  }

  clear(): void {
    this.end = CACHE_LINE;
  }

  /** Allocates this many bytes, all zero. */
  allocate(bytes: number): Address {
    const { used } = this;
    const start = this.reserve(bytes);
    // Shared memory is filled an element at a time, so the widest elements are the fastest.
    new Float64Array(this.memory.buffer, start, (Math.min(this.end, used) - start) / 8).fill(0);
    return start;
  }

  /** Allocates this many bytes, for a caller that writes each before it reads it. */
  reserve(bytes: number): Address {
    const start = this.end;
    const end = start + roundUp(bytes, CACHE_LINE);
    if (end > MEMORY_LIMIT) {
      throw new UserError({
        code: "fit-too-large",
        data: { limit: MEMORY_LIMIT },
        message: `This model and its rows need more than the ${byteSize(MEMORY_LIMIT)} that ` +
          "one fit can use",
        hint: "Use fewer rows or a smaller model, train an mlp in f32, or run with --engine spark.",
      });
    }
    if (end > this.memory.buffer.byteLength) throw new ArenaFull(end);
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
  words(words: ArrayLike<number>): Address {
    return this.copy(Uint32Array, words);
  }

  /** Stores these numbers as an array of this type. */
  copy(type: ArrayType<Pick<Float64Array, "set">>, numbers: ArrayLike<number>): Address {
    const address = this.reserve(numbers.length * type.BYTES_PER_ELEMENT);
    new type(this.memory.buffer, address, numbers.length).set(numbers);
    return address;
  }

  /** Runs `work`, then frees all that it allocated. */
  scoped<T>(work: () => T): T {
    const end = this.end;
    try {
      return work();
    } finally {
      this.end = end;
    }
  }
}

let threadArena: Arena | undefined;

/**
 * Runs `work` in this thread's arena, and frees what it allocated. If the arena is too small, `work`
 * starts again in a larger one, so it should allocate before it computes.
 */
export function withArena<T>(expectedBytes: number, work: (arena: Arena) => T): T {
  if (!threadArena?.holds(expectedBytes)) threadArena = new Arena(expectedBytes);
  for (;;) {
    const arena: Arena = threadArena;
    try {
      return arena.scoped(() => work(arena));
    } catch (error) {
      if (!(error instanceof ArenaFull)) throw error;
      threadArena = new Arena(error.needed);
    }
  }
}
