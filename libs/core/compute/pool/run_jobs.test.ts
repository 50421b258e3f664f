import assert from "node:assert/strict";
import { threadId } from "node:worker_threads";
import { UserError } from "@perspec/diagnostics";
import { runJobs, WorkerError, WorkerPool } from "./mod.ts";
import { createRunner } from "./testing/runner.ts";

const NUMBERS = Array.from({ length: 20 }, (_, i) => i);

function startPool(size, factor = 2) {
  const pool = new WorkerPool(new URL("./testing/worker.ts", import.meta.url));
  return Object.assign(pool.setUp(factor).grow(size), { [Symbol.dispose]: () => pool.close() });
}

async function outputs(jobs, { pool, input = 1, maxAtOnce = Infinity, ...rest }) {
  const found = [];
  await runJobs({
    jobs,
    workers: pool && { pool, input, maxAtOnce },
    onProgress() {},
    onDone: (job, output) => found[job] = output,
    ...rest,
  });
  return found;
}

Deno.test("workers, the calling thread and both give the same outputs", async () => {
  using pool = startPool(2);
  const runner = createRunner(2, 1);
  for (const threads of [{ runner }, { pool, runner }, { pool }]) {
    const values = (await outputs(NUMBERS, threads)).map(({ value }) => value);
    assert.deepEqual(values, NUMBERS.map((n) => 2 * n + 1));
  }
});

Deno.test("only so many workers take jobs, and the others help", async () => {
  using pool = startPool(2);
  const found = await outputs([...NUMBERS, "borrow"], { pool, maxAtOnce: 1 });
  assert.equal(new Set(found.map((output) => output.threadId)).size, 1);
  assert.equal(new Set([threadId, found[0].threadId, found.at(-1).helper]).size, 3);
});

Deno.test("errors cross threads, and the pool serves another batch after one", async () => {
  using pool = startPool(2);
  await assert.rejects(outputs([1, "reject", "throw"], { pool }), UserError);
  await assert.rejects(outputs(["throw", "reject"], { pool }), {
    name: "RangeError",
    message: "Too far",
  });
  assert.equal((await outputs([3], { pool, input: 10 }))[0].value, 16);
});

Deno.test("an error in setting up is the first job's", async () => {
  using pool = startPool(1, 0);
  await assert.rejects(outputs([1], { pool }), /No factor/);
});

Deno.test("a signal ends the batch while a worker is busy", async () => {
  using pool = startPool(1);
  const controller = new AbortController();
  const onDone = () => controller.abort(new Error("Enough"));
  await assert.rejects(outputs([1, "spin"], { pool, signal: controller.signal, onDone }), /Enough/);
});

Deno.test("a worker that ends is an error", async () => {
  using pool = startPool(1);
  await assert.rejects(outputs(["exit"], { pool }), WorkerError);
});
