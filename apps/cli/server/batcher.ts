import { setImmediate } from "node:timers";

/** Collects the items that arrive in one turn of the event loop, and processes them in one call. */
export function batcher<Item, Result>(
  process: (items: readonly Item[]) => readonly Result[],
): (items: readonly Item[]) => Promise<Result[]> {
  let waiting: Item[] = [];
  let results: Promise<readonly Result[]> | undefined;

  function flush(): readonly Result[] {
    const items = waiting;
    [waiting, results] = [[], undefined];
    return process(items);
  }

  return (items) => {
    const start = waiting.length;
    for (const item of items) waiting.push(item);
    results ??= new Promise((resolve) => setImmediate(resolve)).then(flush);
    return results.then((all) => all.slice(start, start + items.length));
  };
}
