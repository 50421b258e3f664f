import assert from "node:assert/strict";
import * as fc from "fast-check";
import { Schedule } from "./schedule.ts";

const JOBS = [0, 1, 2, 3, 4, 5];
const ORDERS = fc.shuffledSubarray(JOBS, { minLength: JOBS.length });

function scheduled() {
  const [outputs, sent] = [[], []];
  const listener = { onProgress() {}, onDone: (job, output) => outputs[job] = output };
  const schedule = new Schedule(JOBS.length, listener, (...order) => sent.push(order));
  return { schedule, outputs, sent };
}

Deno.test("the batch is finished with its last job, in any order", async () => {
  await fc.assert(
    fc.property(ORDERS, (order) => {
      const { schedule, outputs } = scheduled();
      const finished = order.map((job) => schedule.receive(0, { type: "done", job, output: job }));
      assert.deepEqual(finished, JOBS.map((i) => i === JOBS.length - 1));
      assert.deepEqual(outputs, JOBS);
    }),
    { seed: 1 },
  );
});

Deno.test("the error is the first job's to have one, whichever fails first", async () => {
  await fc.assert(
    fc.property(ORDERS, fc.subarray(JOBS, { minLength: 1 }), (order, failing) => {
      const { schedule } = scheduled();
      const ending = (job) =>
        failing.includes(job)
          ? { type: "failed", job, error: new Error(`job ${job}`) }
          : { type: "done", job };
      assert.throws(() => order.forEach((job) => schedule.receive(0, ending(job))), {
        message: `job ${failing[0]}`,
      });
    }),
    { seed: 1 },
  );
});

Deno.test("an idle worker helps with each offer once, whether it came before or after", () => {
  const { schedule, sent } = scheduled();
  schedule.receive(1, { type: "idle" });
  schedule.receive(0, { type: "shareWork", job: 0, work: "rows" });
  schedule.receive(2, { type: "idle" });
  schedule.receive(1, { type: "idle" });
  assert.deepEqual(sent, [[1, "rows"], [2, "rows"]]);
});

Deno.test("idle workers spread over the offers, and pass over those of finished jobs", () => {
  const { schedule, sent } = scheduled();
  for (const job of [0, 1, 2]) schedule.receive(job, { type: "shareWork", job, work: job });
  schedule.receive(0, { type: "done", job: 0 });
  for (const worker of [0, 3]) schedule.receive(worker, { type: "idle" });
  assert.deepEqual(sent, [[0, 1], [3, 2]]);
});
