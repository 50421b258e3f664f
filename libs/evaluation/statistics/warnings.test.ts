import assert from "node:assert/strict";
import { judged, runOf } from "./testdata/judge_tools.ts";

async function assertWarns(models, more, code, message) {
  const { warnings } = await judged(models, more);
  assert.deepEqual(warnings.map((warning) => warning.code), [code]);
  assert.match(warnings[0].message, message);
}

Deno.test("healthy runs get no warning", async () => {
  assert.deepEqual((await judged({ mlp: [0.8, 0.81, 0.82] })).warnings, []);
  assert.deepEqual((await judged({ mlp: [0.8] })).warnings, []);
  const solved = runOf(0.8, { stop: "lineSearch", lossHistory: [0.7, 0.01, 0.01] });
  assert.deepEqual((await judged({ mlp: [solved] })).warnings, []);
});

const faults = [
  ["one-class-predicted", { confusion: [[0, 10], [0, 10]] }, /same class. If.*threshold/],
  ["max-iter", { stop: "maxIter" }, /Raise maxIter/],
  ["line-search-failed", { stop: "lineSearch", lossHistory: [0.7, 0.69, 0.69] }, /another seed/],
  ["class-absent", { trainCounts: [80, 0] }, /training part .*"yes".*stratify: true/],
  ["class-absent", { confusion: [[0, 0], [0, 20]] }, /test part .*"no".*stratify/],
  ["rows-skipped", { skipped: [{ stage: "index", rows: 3 }] }, /index left out 3 rows.*keep/],
  ["metric-undefined", { metrics: { score: NaN } }, /score is undefined.*leaves those runs out/],
  ["odd", { warnings: [{ code: "odd", message: "It is odd. Fix it." }] }, /It is odd. Fix it.$/],
];
for (const [code, fault, message] of faults) {
  Deno.test(`${code} is said once, with the runs that had it: ${message.source}`, async () => {
    const healthy = [0.8, 0.81, 0.82];
    const faulty = [...healthy, runOf(0.8, fault), runOf(0.81, fault)];
    await assertWarns({ mlp: faulty }, {}, code, message);
    await assertWarns({ mlp: faulty }, {}, code, /^In 2 of 5 runs/);
    await assertWarns(
      { healthy: [...healthy, 0.8, 0.8], faulty },
      {},
      code,
      /^In 2 of 5 runs of "faulty"/,
    );
  });
}

Deno.test("a model that is not shown to beat the baseline is named", async () => {
  const models = { good: [0.8, 0.81, 0.8], lucky: [0.45, 0.6, 0.55] };
  await assertWarns(models, {}, "no-better-than-baseline", /^"lucky" is not shown/);
  await assertWarns({ mlp: [0.5] }, {}, "no-better-than-baseline", /another model/);
});

Deno.test("scaling is advised only for a model whose inputs were unscaled", async () => {
  const warnings = [{ code: "unscaled-inputs", message: "Unscaled." }];
  const advice = async (fault) => {
    const run = runOf(0.5, { confusion: [[0, 10], [0, 10]], ...fault });
    const found = (await judged({ weak: [run], good: [runOf(0.9, { warnings })] })).warnings;
    return found.filter(({ message }) => /standardScale/.test(message)).map(({ code }) => code);
  };
  assert.deepEqual(await advice({ warnings }), ["no-better-than-baseline", "one-class-predicted"]);
  assert.deepEqual(await advice({}), []);
});

Deno.test("the experiment's design can be at fault", async () => {
  await assertWarns({ a: [0.8], b: [0.9] }, { swept: true }, "sweep-optimistic", /best of 2/);
  await assertWarns({ a: [0.8] }, { scoresTrainingRows: true }, "scored-on-training-rows", /kfold/);
  const warnings = [{ code: "fit-on-all", message: "Leak." }];
  await assertWarns({ a: [0.8] }, { warnings }, "fit-on-all", /Leak/);
});

Deno.test("a fit's warnings are merged by code and column, whatever their wording", async () => {
  const run = (column, message) =>
    runOf(0.8, { warnings: [{ code: "odd", data: { column }, message }] });
  const models = { a: [run("x1", "One."), run("x1", "Two.")], b: [run("x2", "One."), 0.8] };
  assert.deepEqual((await judged(models)).warnings, [
    {
      code: "odd",
      message: 'In all 2 runs of "a": One.',
      data: { runs: 2, models: ["a"], column: "x1" },
    },
    {
      code: "odd",
      message: 'In 1 of 2 runs of "b": One.',
      data: { runs: 1, models: ["b"], column: "x2" },
    },
  ]);
});

Deno.test("a leak comes first, without its position, and puts the score in doubt", async () => {
  const leak = { code: "label-leak", message: "Leak.", data: { column: "x" } };
  const warnings = [{ code: "other", message: "Other." }, {
    ...leak,
    location: { file: "/e.yaml" },
  }];
  const result = await judged({ a: [0.8] }, { warnings });
  assert.deepEqual(result.warnings, [leak, warnings[0]]);
  assert.match(result.verdict, /This score is in doubt: .*label-leak/);

  const accepted = await judged({ a: [0.8] }, { warnings, acknowledged: ["label-leak"] });
  assert.deepEqual([accepted.warnings, accepted.acknowledged], [[warnings[0]], [leak]]);
  assert.doesNotMatch(accepted.verdict, /doubt/);
});

Deno.test("the verdict says that the positive class is mostly missed", async () => {
  const runs = [runOf(0.9, { confusion: [[15, 1], [3, 1]] })];
  await assertWarns({ a: runs }, {}, "positive-class-missed", /finds 1 of the 4 "yes".*threshold/);
  assert.match((await judged({ a: runs })).verdict, /misses most "yes" rows.* 0\.2500\.$/);
  assert.equal((await judged({ a: runs }, { positive: 0 })).caveats, undefined);
});
