import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { defineExperiment, defineStage, run, train, UserError, z } from "./mod.ts";

const BANK = fileURLToPath(new URL("../../specs/bank-marketing.yaml", import.meta.url));

const inMemory = defineExperiment({
  data: Array.from({ length: 80 }, (_, i) => ({ x: i / 40 - 1, tag: "ab"[i % 2], up: i >= 40 })),
  label: "up",
  stages: ["dropMissing", { oneHot: { columns: ["tag"] } }, {
    assemble: { columns: ["x", "tag"] },
  }],
  model: { mlp: { layers: ["auto", 2, "auto"] } },
  evaluate: { holdout: { repeat: 4 } },
});

Deno.test("run takes rows from memory, reports progress, and is the same on workers", async () => {
  const events = [];
  const result = await run(inMemory, { onProgress: (progress) => events.push(progress) });
  assert.deepEqual([result.rows, result.classes], [80, [false, true]]);
  assert.ok(result.models[0].summary.accuracy.mean > 0.9);
  assert.deepEqual(events.map(({ share }) => share), [0.25, 0.5, 0.75, 1]);
  assert.deepEqual(await run(inMemory, { workers: 2 }), result);
});

Deno.test("a plugin object that workers cannot import runs on this thread", async () => {
  let calls = 0;
  const count = defineStage({
    name: "count",
    description: "",
    options: z.strictObject({}),
    transform: (table) => (calls++, table),
  });
  await run({ ...inMemory, plugins: [count], stages: ["count", ...inMemory.stages] }, {
    workers: 2,
  });
  assert.equal(calls, 8);
});

for (const [where, experiment] of Object.entries({ "this thread": inMemory, workers: BANK })) {
  Deno.test(`an AbortSignal stops a run on ${where}`, async () => {
    const controller = new AbortController();
    const reason = new Error("enough");
    let events = 0;
    const onProgress = () => (events++, controller.abort(reason));
    await assert.rejects(run(experiment, { signal: controller.signal, onProgress }), reason);
    assert.equal(events, 1);
  });
}

Deno.test("a trained model scores one row, and says what is wrong with another", async () => {
  const model = await train(inMemory);
  assert.equal(model.predict({ x: 0.9, tag: "a", other: 1 }).label, true);
  for (
    const [row, message] of [
      [{ X: 1, tag: "a" }, /needs the column "x"[^]*"X"/],
      [{ x: "one", tag: "a" }, /"one" in column "x" is not a number/],
      [{ x: [1], tag: "a" }, /"x" is an array of 1, but .* a number/],
      [{ x: null, tag: "a" }, /"dropMissing"[^]*Give "x" a value/],
      [{ x: 1, tag: "c" }, /"c"[^]*handleInvalid/],
    ]
  ) {
    assert.throws(
      () => model.predict(row),
      (e) => e instanceof UserError && message.test(e.message),
    );
  }
});
