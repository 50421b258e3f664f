/**
 * Computes a list on a thread group, an item to a part, for results that are not numbers. An item
 * must depend on its index alone, so that it does not matter which thread computes it.
 *
 * @module
 */
import { deserialize, serialize } from "node:v8";
import { sharedArray } from "@perspec/table";
import { joinThreadGroup, MAX_PARTS, ThreadGroup, type ThreadGroupHandle } from "./thread_group.ts";

/** Where workers leave their items, serialised. */
interface SharedItems {
  readonly bytes: Uint8Array;
  /** Per item: its range in `bytes`. It ends at 0 unless a worker has stored the item. */
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  /** One number: how many of the bytes are taken. */
  readonly taken: BigInt64Array;
  /** One number: 1 once an item has thrown or has not fitted. The owner then computes the rest. */
  readonly stopped: Int32Array;
}

/** What another thread needs to help. It survives a structured clone. */
export interface ParallelMapHandle {
  readonly group: ThreadGroupHandle;
  readonly items: SharedItems;
}

/** Pages cost nothing until they are written. */
const MAX_BYTES = 2 ** 28;

/** The group's one task. Part 0 is the item with the index `first`. */
function itemTask({ stopped }: SharedItems, computeAndStore: (index: number) => void) {
  return {
    item(part: number, _parts: number, first: number): void {
      try {
        if (!Atomics.load(stopped, 0)) computeAndStore(first + part);
      } catch {
        Atomics.store(stopped, 0, 1);
      }
    },
  };
}

/**
 * The items from index 0 up to `count - 1`, which must be plain data. An item that throws is
 * computed again by the caller, so the error is the first in order on any number of threads.
 */
export function parallelMap<T>(
  count: number,
  compute: (index: number) => T,
  threads: number,
  shareWork: (handle: ParallelMapHandle) => void,
): T[] {
  if (threads <= 1 || count <= 1) return Array.from({ length: count }, (_, i) => compute(i));
  const items = {
    bytes: sharedArray(Uint8Array, MAX_BYTES),
    starts: sharedArray(Int32Array, count),
    ends: sharedArray(Int32Array, count),
    taken: sharedArray(BigInt64Array, 1),
    stopped: sharedArray(Int32Array, 1),
  };
  const own = new Map<number, T>();
  const tasks = itemTask(items, (index) => own.set(index, compute(index)));
  const group = new ThreadGroup(
    tasks,
    threads,
    (group) => shareWork({ group, items }),
  );
  try {
    for (let first = 0; first < count; first += MAX_PARTS) {
      group.run("item", Math.min(count - first, MAX_PARTS), first);
    }
  } finally {
    group.close();
  }
  const { bytes, starts, ends } = items;
  return Array.from(ends, (end, index) => {
    if (end > 0) return deserialize(bytes.slice(starts[index], end));
    return own.has(index) ? own.get(index)! : compute(index);
  });
}

/** A worker's side. It returns when the list is complete. */
export function joinParallelMap(
  { group, items }: ParallelMapHandle,
  compute: (index: number) => unknown,
): void {
  joinThreadGroup(group, () =>
    itemTask(items, (index) => {
      const item = serialize(compute(index));
      const start = Number(Atomics.add(items.taken, 0, BigInt(item.length)));
      // This throws if the item does not fit.
      items.bytes.set(item, start);
      items.starts[index] = start;
      items.ends[index] = start + item.length;
    }));
}
