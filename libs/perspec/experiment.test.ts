import assert from "node:assert/strict";
import { join } from "node:path";
import { summarize } from "@perspec/local";
import { openExperiment } from "./host.ts";
import { check } from "./mod.ts";
import { ROOT, scratch } from "./testdata/scratch.ts";

Deno.test("an error in a TypeScript experiment is shown at its line", async () => {
  using folder = scratch();
  const path = folder.write(
    "e.ts",
    `import { defineExperiment } from "${new URL("./experiment.ts", import.meta.url)}";
export default defineExperiment({
  data: [{ age: 1, label: 0 }, { age: 2, label: 1 }],
  stages: [{ assemble: { columns: ["agee"] } }],
  model: "perceptron",
});`,
  );
  await assert.rejects(check(path), /e\.ts:4:36: There is no column "agee"/);
});

Deno.test("the TypeScript example computes its rows, its stage and its models", async () => {
  const { plan: { data, pipelines } } = await summarize(
    await openExperiment(join(ROOT, "specs/spirals.ts")),
  );
  assert.equal(data, undefined);
  assert.deepEqual(pipelines.map(({ layers }) => layers.join("-")), [
    "2-12-2",
    "2-12-12-2",
    "6-12-2",
    "6-12-12-2",
  ]);
});
