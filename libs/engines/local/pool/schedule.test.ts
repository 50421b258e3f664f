import assert from "node:assert/strict";
import * as fc from "fast-check";
import { Schedule } from "./schedule.ts";

/** A schedule on a pool that only notes its orders, by worker. */
function scheduled(size, jobCount, maxAtOnce = Infinity) {
  const orders = new Map();
  const pool = { size, send: (worker, order) => orders.set(worker, order) };
  const jobs = Array.from({ length: jobCount }, (_, run) => ({ pipeline: 0, run }));
  const outcomes = [];
  const listener = { onProgress() {}, onDone: (job, outcome) => outcomes[job] = outcome };
  const schedule = new Schedule(pool, jobs, maxAtOnce, listener);
  schedule.dispatch();
  return { schedule, orders, outcomes };
}

/** Ends the jobs in the order that `picks` chooses; those in `failing` fail. */
function play(size, jobCount, maxAtOnce, picks, failing = []) {
  const { schedule, orders, outcomes } = scheduled(size, jobCount, maxAtOnce);
  for (const pick of picks) {
    assert.ok(orders.size > 0 && orders.size <= maxAtOnce);
    const [worker, { job: { run } }] = [...orders][pick % orders.size];
    orders.delete(worker);
    const isFinished = schedule.receive(
      worker,
      failing.includes(run)
        ? { type: "failed", failure: { inPlugin: false, message: `job ${run}` } }
        : { type: "done", outcome: run },
    );
    if (isFinished) return outcomes;
  }
}

const FEW = fc.integer({ min: 1, max: 4 });
const PICKS = fc.array(fc.nat(), { minLength: 6, maxLength: 6 });

Deno.test("outcomes come in the jobs' order, whichever ends first", async () => {
  await fc.assert(
    fc.property(FEW, FEW, PICKS, (size, maxAtOnce, picks) => {
      assert.deepEqual(play(size, 6, maxAtOnce, picks), [0, 1, 2, 3, 4, 5]);
    }),
    { seed: 1 },
  );
});

Deno.test("the error is the first job's to have one, whichever fails first", async () => {
  const failures = fc.subarray([0, 1, 2, 3, 4, 5], { minLength: 1 });
  await fc.assert(
    fc.property(FEW, PICKS, failures, (size, picks, failing) => {
      assert.throws(() => play(size, 6, size, picks, failing), { message: `job ${failing[0]}` });
    }),
    { seed: 1 },
  );
});

Deno.test("a worker without a job helps with a fit, and only once", () => {
  const { schedule, orders } = scheduled(2, 1);
  assert.ok(!orders.has(1));
  schedule.receive(0, { type: "shareWork", work: "rows" });
  assert.deepEqual(orders.get(1), { type: "runSharedWork", work: "rows" });
  orders.delete(1);
  assert.equal(schedule.receive(1, { type: "idle" }), false);
  assert.ok(!orders.has(1));
});
