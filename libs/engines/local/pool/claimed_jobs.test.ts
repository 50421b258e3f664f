import assert from "node:assert/strict";
import * as fc from "fast-check";
import { JobResults } from "./claimed_jobs.ts";

const JOBS = [0, 1, 2, 3, 4, 5];
const ORDERS = fc.shuffledSubarray(JOBS, { minLength: JOBS.length });

Deno.test("the jobs are done with the last result, in any order", async () => {
  await fc.assert(
    fc.property(ORDERS, (order) => {
      const results = new JobResults(JOBS.length);
      const done = order.map((index) => results.add({ index, outcome: {} }));
      assert.deepEqual(done, JOBS.map((i) => i === JOBS.length - 1));
    }),
    { seed: 1 },
  );
});

Deno.test("the error is the first job's to have one, whichever fails first", async () => {
  await fc.assert(
    fc.property(ORDERS, fc.subarray(JOBS, { minLength: 1 }), (order, failing) => {
      const results = new JobResults(JOBS.length);
      const resultOf = (index) =>
        failing.includes(index)
          ? { index, failure: new Error(`job ${index}`) }
          : { index, outcome: {} };
      assert.throws(() => order.forEach((index) => results.add(resultOf(index))), {
        message: `job ${failing[0]}`,
      });
    }),
    { seed: 1 },
  );
});
