import assert from "node:assert/strict";
import * as fc from "fast-check";
import { Schedule } from "./schedule.ts";

/** A schedule on a pool that only notes its orders, by worker. */
function scheduled(size, jobCount, mostAtOnce = Infinity) {
  const orders = new Map();
  const pool = { size, send: (worker, order) => orders.set(worker, order) };
  const jobs = Array.from({ length: jobCount }, (_, run) => ({ pipeline: 0, run }));
  const schedule = new Schedule(pool, jobs, mostAtOnce, () => {});
  schedule.deal();
  return { schedule, orders };
}

/** Ends the jobs in the order that `picks` chooses; those in `failing` fail. */
function play(size, jobCount, mostAtOnce, picks, failing = []) {
  const { schedule, orders } = scheduled(size, jobCount, mostAtOnce);
  for (const pick of picks) {
    assert.ok(orders.size > 0 && orders.size <= mostAtOnce);
    const [worker, { job: { run } }] = [...orders][pick % orders.size];
    orders.delete(worker);
    const outcomes = schedule.hear(
      worker,
      failing.includes(run)
        ? { type: "failed", failure: { inPlugin: false, message: `job ${run}` } }
        : { type: "done", outcome: run },
    );
    if (outcomes) return outcomes;
  }
}

const FEW = fc.integer({ min: 1, max: 4 });
const PICKS = fc.array(fc.nat(), { minLength: 6, maxLength: 6 });

Deno.test("outcomes come in the jobs' order, whichever ends first", async () => {
  await fc.assert(
    fc.property(FEW, FEW, PICKS, (size, mostAtOnce, picks) => {
      assert.deepEqual(play(size, 6, mostAtOnce, picks), [0, 1, 2, 3, 4, 5]);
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
  schedule.hear(0, { type: "shareWork", offer: "rows" });
  assert.deepEqual(orders.get(1), { type: "runSharedWork", pipeline: 0, offer: "rows" });
  orders.delete(1);
  assert.equal(schedule.hear(1, { type: "idle" }), undefined);
  assert.ok(!orders.has(1));
});
