/** Whatever work an engine shares between runs must not show in their results. */
import assert from "node:assert/strict";
import { defineStage, run, z } from "perspec";
import { csvOf, scratch } from "@perspec/api/testing";

const SEEDS = [1, 2, 3, 4];

const DATA = csvOf(
  "gaps,x,kind,y",
  200,
  (i) => [i % 17 === 0 ? "" : i % 23, i % 11, "abc"[i * i % 7 % 3], i % 29 === 0 ? "" : i % 11 > 4],
);

/** The job is small, so one thread does all of its runs. */
async function runs(experiment, seed = SEEDS[0], repeat = SEEDS.length) {
  using folder = scratch();
  const { models } = await run({
    data: folder.write("data.csv", DATA),
    label: "y",
    model: "logisticRegression",
    evaluate: { holdout: { seed, repeat } },
    metrics: ["logLoss"],
    ...experiment,
  });
  return models[0].runs;
}

for (
  const [name, stages] of Object.entries({
    "that learn the same in every run": [
      { index: { columns: ["kind"], fitOn: "all" } },
      { oneHot: ["kind"] },
      { assemble: ["x", "kind"] },
    ],
    "that learn from each run": [{ impute: ["gaps"] }, { assemble: ["x", "gaps"] }],
    "that leave rows out": ["dropMissing", { assemble: ["x", "gaps"] }],
    "around one that repeats rows": [
      { assemble: ["x"] },
      "balance",
      { normalize: { column: "features" } },
    ],
  })
) {
  Deno.test(`a later run equals a first run with its seed, for stages ${name}`, async () => {
    const alone = [];
    for (const seed of SEEDS) alone.push(...await runs({ stages }, seed, 1));
    assert.deepEqual(await runs({ stages }), alone);
  });
}

/** How many rows a plugin's stage is given in each call. */
async function rowCounts(capabilities) {
  const counts = [];
  const countRows = defineStage({
    name: "countRows",
    description: "",
    options: z.strictObject({}),
    transform: (table) => (counts.push(table.rows), table),
    ...capabilities,
  });
  await runs({ plugins: [countRows], stages: ["countRows", { assemble: ["x"] }] });
  return counts;
}

Deno.test("a stage is not given training and test rows together, unless it allows that", async () => {
  const counts = await rowCounts({});
  assert.equal(counts.length, 2 * SEEDS.length);
  assert.ok(Math.max(...counts) < 170);
});

Deno.test("a plugin that declares rowIndependent transforms all rows once for later runs", async () => {
  assert.deepEqual((await rowCounts({ rowIndependent: true })).slice(2), [200]);
});
