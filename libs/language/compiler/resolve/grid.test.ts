import assert from "node:assert/strict";
import { assertMatches, errorsOf, planOf } from "../testdata/toys.ts";

const namesOf = ({ pipelines }) => pipelines.map(({ name }) => name);

Deno.test("models keep their names and their order, and share their stages", async () => {
  const plan = await planOf({
    model: undefined,
    models: "{ b: net, 2: { net: { rate: 2 } }, 1: net }",
  });
  assert.deepEqual([namesOf(plan), plan.swept], [["b", "2", "1"], false]);
  assert.deepEqual(plan.pipelines.map(({ model }) => model.options.rate), [1, 2, 1]);
  assert.equal(plan.pipelines[0].stages, plan.pipelines[2].stages);
});

Deno.test("a sweep makes every combination, of stages too", async () => {
  const plan = await planOf({
    stages: "[encode: port, join: [age]]",
    sweep: "{ stages.join.columns: [[age], [age, port]], model.net.rate: [0.1, 2] }",
  });
  assert.ok(plan.swept);
  assert.deepEqual(plan.pipelines.map(({ name, model }) => [name, model.options]), [
    ["columns=[age] rate=0.1", { inputs: 1, rate: 0.1 }],
    ["columns=[age] rate=2", { inputs: 1, rate: 2 }],
    ["columns=[age,port] rate=0.1", { inputs: 4, rate: 0.1 }],
    ["columns=[age,port] rate=2", { inputs: 4, rate: 2 }],
  ]);
});

Deno.test("a path into one of the models leaves the others single", async () => {
  const models = "{ a: net, b: net }";
  const plan = await planOf({ model: undefined, models, sweep: "{ models.b.net.rate: [1, 2] }" });
  assert.deepEqual(namesOf(plan), ["a", "b rate=1", "b rate=2"]);
});

Deno.test("names grow only as long as it takes to tell them apart", async () => {
  const plan = await planOf({
    stages: "[filter, join: [age]]",
    sweep:
      `{ stages.filter.columns: [all], stages.join.columns: [[age]], model: [{ net: { rate: 0.123456789012345, inputs: 1 } }] }`,
  });
  assert.deepEqual(namesOf(plan), ["filter.columns=all join.columns=[age] model=#1"]);
});

const many = `[${Array.from({ length: 40 }, (_, i) => i + 1)}]`;

for (
  const [sweep, pattern] of [
    ["{ model.net.rate: [1, -2, 3] }", /^«-2» rate must be above 0/],
    ["{ model.net.inputs: [1, 7] }", /^«7» The width is 1/],
    ["{ model.net.rte: [1, 2] }", /^«model.net.rte» .*"rate"/],
    ["{ stages.jion.as: [a] }", /^«stages.jion.as» .*"join"/],
    ["{ evaluate.holdout.seed: [1] }", /can vary model and stages/],
    ["{ model.net.rate: 1 }", /list of values/],
    ["{ model.net.rate: [1, 1.0] }", /^«1.0» .*twice/],
    [`{ model.net.rate: ${many}, model.net.inputs: ${many} }`, /1,600 combinations/],
  ]
) {
  Deno.test(`rejects the sweep ${sweep.slice(0, 40)}`, async () =>
    assertMatches(await errorsOf({ sweep }), [pattern]));
}
