/**
 * Runs independent tasks on whichever threads are idle, and collects their results. A task must
 * depend on its index alone, so that it does not matter which thread runs it.
 *
 * @module
 */
import { deserialize, serialize } from "node:v8";
import { sharedArray } from "@perspec/table";

/** What another thread needs to take tasks. It survives a structured clone. */
export interface SharedMapHandle {
  /** How many tasks are claimed, and how many bytes of `results` are. */
  readonly counters: Int32Array;
  /** Per task: where its result starts. */
  readonly starts: Int32Array;
  /** Per task: the size of its result, `PENDING` or `RETURNED`. */
  readonly sizes: Int32Array;
  readonly results: Uint8Array;
}

const [TASKS, BYTES] = [0, 1];
const PENDING = 0;
/** The task threw, or its result does not fit. The owner runs it again, and so gets any error. */
const RETURNED = -1;
/** Pages cost nothing until they are written. */
const RESULT_BYTES = 2 ** 28;

function* claims({ counters, sizes }: SharedMapHandle): Generator<number> {
  for (let index; (index = Atomics.add(counters, TASKS, 1)) < sizes.length;) yield index;
}

/** The results of `count` tasks, in order. They must be plain data. The first error is thrown. */
export function sharedMap<T>(
  count: number,
  task: (index: number) => T,
  threads: number,
  shareWork: (handle: SharedMapHandle) => void,
): T[] {
  if (threads <= 1 || count <= 1) return Array.from({ length: count }, (_, index) => task(index));
  const handle = {
    counters: sharedArray(Int32Array, 2),
    starts: sharedArray(Int32Array, count),
    sizes: sharedArray(Int32Array, count),
    results: sharedArray(Uint8Array, RESULT_BYTES),
  };
  shareWork(handle);
  const own = new Map<number, () => T>();
  for (const index of claims(handle)) {
    try {
      const result = task(index);
      own.set(index, () => result);
    } catch (error) {
      // An earlier task may have failed on another thread.
      own.set(index, () => {
        throw error;
      });
      Atomics.store(handle.counters, TASKS, count);
    }
  }
  return Array.from({ length: count }, (_, index) => {
    if (own.has(index)) return own.get(index)!();
    Atomics.wait(handle.sizes, index, PENDING);
    const [start, size] = [handle.starts[index], Atomics.load(handle.sizes, index)];
    return size === RETURNED ? task(index) : deserialize(handle.results.slice(start, start + size));
  });
}

function store({ counters, starts, results }: SharedMapHandle, index: number, result: unknown) {
  const bytes = serialize(result);
  for (;;) {
    const start = Atomics.load(counters, BYTES);
    const end = start + bytes.length;
    if (end > results.length) return RETURNED;
    if (Atomics.compareExchange(counters, BYTES, start, end) !== start) continue;
    results.set(bytes, start);
    starts[index] = start;
    return bytes.length;
  }
}

/** A worker's side. It returns when no task is left, or when it has had to return one. */
export function joinSharedMap(handle: SharedMapHandle, task: (index: number) => unknown): void {
  for (const index of claims(handle)) {
    let size: number;
    try {
      size = store(handle, index, task(index));
    } catch {
      size = RETURNED;
    }
    Atomics.store(handle.sizes, index, size);
    Atomics.notify(handle.sizes, index);
    if (size === RETURNED) return;
  }
}
