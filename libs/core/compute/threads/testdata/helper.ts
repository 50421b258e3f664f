/** The tasks of the tests, and a worker that joins them. */
import assert from "node:assert/strict";
import { joinParallelMap } from "../parallel_map.ts";
import { joinThreadGroup } from "../thread_group.ts";

const isMainThread = typeof WorkerGlobalScope === "undefined";

/** Holds the owner back until a worker has run something, so that each test involves one. */
function meet(flag) {
  if (isMainThread) return assert.notEqual(Atomics.wait(flag, 0, 0, 60_000), "timed-out");
  Atomics.store(flag, 0, 1);
  Atomics.notify(flag, 0);
}

export const groupTasks = (flag) => ({
  reciprocal: (part, _parts, offset) => (meet(flag), 1 / (part + offset)),
  failOnWorker() {
    meet(flag);
    if (!isMainThread) throw new Error("failed");
  },
});

export const itemMaker = (flag, failing = []) => (index) => {
  meet(flag);
  if (failing.includes(index)) throw new RangeError(`item ${index}`);
  return { index, values: Float64Array.of(index / 3) };
};

/** Gives `use` a flag for `meet`, and a function that posts a job to a worker. */
export async function withWorker(use) {
  const worker = new Worker(import.meta.url, { type: "module" });
  await new Promise((resolve) => worker.onmessage = resolve);
  const flag = new Int32Array(new SharedArrayBuffer(4));
  try {
    use(flag, (job) => worker.postMessage({ flag, ...job }));
  } finally {
    worker.terminate();
  }
}

function help({ data: { flag, group, map, failing } }) {
  if (map) return joinParallelMap(map, itemMaker(flag, failing));
  try {
    joinThreadGroup(group, () => groupTasks(flag));
  } catch (error) {
    self.postMessage(error.message);
  }
}

if (!isMainThread) {
 self.onmessage = help;
 self.postMessage("ready");
}
