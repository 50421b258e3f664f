/** A user's plugins, on worker threads and when they misbehave. */
import assert from "node:assert/strict";
import { run } from "perspec";
import { csvOf, scratch, userError } from "@perspec/api/testing";

const DATA = csvOf("x,y", 200, (i) => `${i - 100},${Math.abs(i - 100) > 50 ? "far" : "near"}`);

const stage = (body) => `
  import { columnOption, defineStage, numberColumn, UserError, z } from "perspec";
  export default defineStage({
    name: "mine", description: "A test stage.",
    options: z.strictObject({ column: columnOption(), shift: z.number().default(0) }),
    ${body}
  });`;

const DISTANCE = `
  fit: (table, { column }) => table.numbers(column).reduce((a, b) => a + b) / table.rows,
  transform: (table, mean, { column, shift }) =>
    table.with(column, numberColumn(table.numbers(column).map((x) => Math.abs(x - mean) + shift))),`;

async function runWithStage(body, options) {
  using folder = scratch({
    "data.csv": DATA,
    "plugin.ts": stage(body),
    "e.yaml": [
      "data: data.csv",
      "label: y",
      "plugins: [./plugin.ts]",
      "stages:",
      "  - mine: { column: x }",
      "  - assemble: { columns: [x] }",
      "  - standardScale: { withMean: true }",
      "model: { mlp: { layers: [auto, auto] } }",
      "evaluate: { holdout: { repeat: 30, seed: 5 } }",
    ].join("\n"),
  });
  return await run(folder.file("e.yaml"), options);
}

Deno.test("a stage from outside the repository works in workers, across 30 runs", async () => {
  const result = await runWithStage(DISTANCE, { workers: 2 });
  assert.equal(result.models[0].runs.length, 30);
  assert.ok(result.models[0].summary.accuracy.mean > 0.9, "no line parts the classes without it");
  assert.deepEqual(await runWithStage(DISTANCE), result);
});

Deno.test("a plugin's UserError is located at its stage, and names the run", async () => {
  assert.match(
    await userError(runWithStage(`transform() { throw new UserError("no luck"); }`)),
    /e\.yaml:5:.*no luck \(stage "mine", run 1/,
  );
});

Deno.test("a stage cannot read a label that its options do not name, or reorder rows", async () => {
  await assert.rejects(
    runWithStage(`transform: (table) => table.with("x", table.column("y"))`),
    /No column "y"/,
  );
  await assert.rejects(runWithStage(`transform: (table) => table.take([1, 0])`), /reordered/);
});

Deno.test("a TypeScript experiment's own stage reaches the workers", async () => {
  using folder = scratch({
    "data.csv": DATA,
    "e.ts": `
      import { defineExperiment } from "perspec";
      ${stage(DISTANCE).replace("export default", "const mine =")}
      export default defineExperiment({
        data: "data.csv", label: "y", plugins: [mine],
        stages: [{ mine: { column: "x", shift: -50 } }, { assemble: { columns: ["x"] } }],
        model: { mlp: { layers: ["auto", "auto"] } },
        evaluate: { holdout: { repeat: 3 } },
      });`,
  });
  const { models: [{ summary }] } = await run(folder.file("e.ts"), { workers: 2 });
  assert.ok(summary.accuracy.mean > 0.9);
});
