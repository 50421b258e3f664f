import assert from "node:assert/strict";
import { judged, runOf } from "../testdata/judge_tools.ts";

async function assertWarns(models, more, code, message) {
  const { warnings } = await judged(models, more);
  assert.deepEqual(warnings.map((warning) => warning.code), [code]);
  assert.match(warnings[0].message, message);
}

Deno.test("healthy runs get no warning", async () => {
  assert.deepEqual((await judged({ mlp: [0.8, 0.81, 0.82] })).warnings, []);
  assert.deepEqual((await judged({ mlp: [0.8] })).warnings, []);
});

const symptoms = [
  ["one-class-predicted", { confusion: [[10, 0], [10, 0]] }, /same class.*standardScale/],
  ["max-iter", { stop: "maxIter" }, /Raise maxIter/],
  ["class-absent", { trainCounts: [80, 0] }, /training part .*"yes".*stratify/],
  ["class-absent", { confusion: [[0, 0], [0, 20]] }, /test part .*"no".*stratify/],
  ["rows-skipped", { skipped: [{ stage: "index", rows: 3 }] }, /index left out 3 rows.*keep/],
  ["metric-undefined", { metrics: { score: NaN } }, /score is undefined.*leaves those runs out/],
  ["odd", { warnings: [{ code: "odd", message: "It is odd. Mend it." }] }, /It is odd. Mend it.$/],
];
for (const [code, symptom, message] of symptoms) {
  Deno.test(`${code} is said once, with the runs that it hit: ${message.source}`, async () => {
    const well = [0.8, 0.81, 0.82];
    const ill = [...well, runOf(0.8, symptom), runOf(0.81, symptom)];
    await assertWarns({ mlp: ill }, {}, code, message);
    await assertWarns({ mlp: ill }, {}, code, /^In 2 of 5 runs/);
    await assertWarns({ well: [...well, 0.8, 0.8], ill }, {}, code, /^In 2 of 5 runs of "ill"/);
  });
}

Deno.test("a model that is not shown to beat the baseline is named", async () => {
  const models = { good: [0.8, 0.81, 0.8], lucky: [0.45, 0.6, 0.55] };
  await assertWarns(models, {}, "no-better-than-baseline", /^"lucky" is not shown/);
  await assertWarns({ mlp: [0.5] }, {}, "no-better-than-baseline", /preset: strong/);
});

Deno.test("the experiment's design can be at fault", async () => {
  await assertWarns({ a: [0.8], b: [0.9] }, { swept: true }, "sweep-optimistic", /best of 2/);
  await assertWarns({ a: [0.8] }, { scoresTrainingRows: true }, "scored-on-training-rows", /kfold/);
  const warnings = [{ code: "fit-on-all", message: "Leak." }];
  await assertWarns({ a: [0.8] }, { warnings }, "fit-on-all", /Leak/);
});

Deno.test("a fit's warnings are merged if only their figures differ", async () => {
  const run = (message) => runOf(0.8, { warnings: [{ code: "odd", message }] });
  const models = { a: [run("Off by 1.5."), run("Off by 20.")], b: [run("Other cure."), 0.8] };
  assert.deepEqual((await judged(models)).warnings.map(({ message }) => message), [
    'In all 2 runs of "a": Off by 1.5.',
    'In 1 of 2 runs of "b": Other cure.',
  ]);
});
