// Runs the loop on a backend that only records which rows each call is given.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { builtInRegistry } from "@perspec/api/host";
import { numberColumn, Table } from "@perspec/table";
import { evaluateRun, fitFinal, outerSplitter } from "./mod.ts";

const registry = await builtInRegistry();
const ALL = Array.from({ length: 60 }, (_, id) => id);
const UNLABELLED = [7, 20];
const classOf = (id) => UNLABELLED.includes(id) ? -1 : id % 2;

function call(kind, name, options = {}) {
  return { name, options: registry.get(kind, name).options.parse(options), at: [name] };
}

/** Like the Spark backend, it answers by promises, and frees what a scope made when that ends. */
function recordingBackend() {
  const calls = [];
  const scopes = [{}];
  const made = (value) => ({ ...value, scope: scopes.at(-1) });
  const frameOf = (ids) => made({ rows: ids.length, ids });
  function use(...values) {
    for (const { scope } of values) assert.ok(scopes.includes(scope), "used after its scope");
    return Promise.resolve();
  }
  const data = frameOf(ALL);
  const backend = {
    dataRows: () => data,
    allRows: () => data,
    labelled: (frame) => use(frame).then(() => frameOf(frame.ids.filter((id) => classOf(id) >= 0))),
    classCounts: ({ ids }) => [0, 1].map((k) => ids.filter((id) => classOf(id) === k).length),
    splitInput(_, { ids } = data) {
      const take = (positions) => frameOf(Array.from(positions, (position) => ids[position]));
      const table = Table.of([["id", numberColumn(ids)]]);
      return {
        rows: { table, labels: Int32Array.from(ids, classOf), dataRows: ids.length },
        structure: () => ({ sources: ids }),
        take: ({ train, validation, test }) => ({
          train: take(train.flatMap((rows) => [...rows])),
          validation: validation && take(validation),
          test: take(test),
        }),
      };
    },
    async fitStage({ fitOn }, frame) {
      await use(frame);
      calls.push({ kind: `stage on ${fitOn}`, ids: frame.ids });
      const stage = made({});
      const transform = (rows) => use(stage, rows).then(() => frameOf(rows.ids));
      return { transform, transformTraining: transform };
    },
    async fitModel({ model: { options: { skill } } }, { training }) {
      await use(training);
      calls.push({ kind: "model", ids: training.ids });
      const model = made({});
      async function predict(frame) {
        await use(model, frame);
        calls.push({ kind: "predict", ids: frame.ids, trainedOn: training.ids });
        const probabilities = frame.ids.flatMap((id) =>
          id % 2 ? [1 - skill, skill] : [skill, 1 - skill]
        );
        const output = {
          labels: frame.ids.map(classOf),
          probabilities: Float64Array.from(probabilities),
        };
        return { frame, fetch: () => use(frame).then(() => output) };
      }
      return { history: {}, warnings: [], predict };
    },
    async scoped(work) {
      scopes.push({});
      return await work().finally(() => scopes.pop());
    },
  };
  return { backend, calls };
}

function setUp(
  { seed = 1, weights = [2, 1], skills = [0.8], fitOn = ["train"], isDefault = true },
) {
  const stages = fitOn.map((fitOn) => ({ ...call("stage", "minMaxScale"), fitOn, reads: [] }));
  const candidates = skills.map((skill) => (
    { name: `${skill}`, stages, model: { name: "m", options: { skill } }, values: { skill } }
  ));
  const plan = {
    label: { column: "y", classes: [0, 1], positive: 1 },
    sparkVersion: 4,
    loop: { ...call("loop", "holdout", { weights, seed }), runs: 2 },
    innerLoop: { ...call("loop", "kfold", { k: 3, seed }), runs: 3, isDefault },
    metrics: [{ ...call("metric", "logLoss"), key: "logLoss" }],
  };
  const pipeline = skills.length > 1 ? { ...candidates[0], candidates } : candidates[0];
  const { backend, calls } = recordingBackend();
  return { context: { plan, registry, backend, constantFits: new Map() }, pipeline, calls };
}

const countOf = (calls, kind) => calls.filter((one) => one.kind === kind).length;

Deno.test("no fit sees a test row or a row without a label, and the best candidate wins", async () => {
  const settings = fc.record({
    seed: fc.nat(1000),
    weights: fc.constantFrom([2, 1], [2, 1, 1]),
    skills: fc.shuffledSubarray([0.2, 0.6, 0.9], { minLength: 1 }),
    isDefault: fc.boolean(),
  });
  await fc.assert(
    fc.asyncProperty(settings, async (setting) => {
      const { context, pipeline, calls } = setUp(setting);
      const split = await (await outerSplitter(context))(0);
      const { record } = await evaluateRun(context, pipeline, split);
      const hidden = [...split.test.ids, ...UNLABELLED];
      for (const { ids } of calls.slice(0, -1)) assert.ok(!ids.some((id) => hidden.includes(id)));
      for (const { ids, trainedOn = [] } of calls) {
        assert.ok(!ids.some((id) => trainedOn.includes(id)));
      }
      assert.ok(Math.abs(record.metrics.logLoss + Math.log(Math.max(...setting.skills))) < 1e-12);
    }),
    { seed: 1, numRuns: 40 },
  );
});

Deno.test("candidates share a fold's stages, and so does the last fit on the same rows", async () => {
  for (const [weights, stageFits, modelFits] of [[[2, 1], 4, 7], [[2, 1, 1], 1, 3]]) {
    const { context, pipeline, calls } = setUp({ weights, skills: [0.6, 0.9] });
    await evaluateRun(context, pipeline, await (await outerSplitter(context))(0));
    assert.equal(countOf(calls, "stage on train"), stageFits);
    assert.equal(countOf(calls, "model"), modelFits);
  }
});

Deno.test("a stage on all rows is fitted once, unless it follows one that each run fits", async () => {
  for (const [fitOn, fits] of [[["all", "train"], 1], [["train", "all"], 2]]) {
    const { context, pipeline, calls } = setUp({ fitOn });
    const splitter = await outerSplitter(context);
    for (const run of [0, 1]) await evaluateRun(context, pipeline, await splitter(run));
    assert.equal(countOf(calls, "stage on all"), fits);
  }
});

Deno.test("the final fit tunes, and then learns from every labelled row", async () => {
  const { context, pipeline, calls } = setUp({ skills: [0.9, 0.6] });
  const { summary } = await fitFinal(context, pipeline);
  assert.deepEqual([summary.rows, summary.tuned], [58, { skill: 0.9 }]);
  assert.deepEqual(calls.at(-1).ids, ALL.filter((id) => !UNLABELLED.includes(id)));
});
