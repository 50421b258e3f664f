/** A fault that shows only once the stages run is reported at its cell in the data. */
import assert from "node:assert/strict";
import { run } from "perspec";
import { csvOf, scratch, userError } from "@perspec/api/testing";

const experiment = (data, changes) => ({
  data,
  label: "y",
  stages: [{ oneHot: { columns: "text" } }, { assemble: { columns: "all" } }],
  model: { mlp: { layers: ["auto", 3, "auto"], maxIter: 5 } },
  evaluate: "training",
  ...changes,
});

Deno.test("a missing value is shown at its cell, with the fixes", async () => {
  using folder = scratch();
  const data = folder.write("data.csv", "a,b,y\n1,,0\n2,NaN,1\n3,4,1\n");
  assert.match(
    await userError(run(experiment(data))),
    /data\.csv:2:\d+: [^]*impute[^]*dropMissing/,
  );
});

Deno.test("a missing value in LIBSVM is shown at its line", async () => {
  using folder = scratch();
  const data = folder.write("data.txt", "1 1:2\n0 1:NaN\n");
  assert.match(
    await userError(run({ data, model: "perceptron", evaluate: "training" })),
    /data\.txt:2:\d+: [^]*dropMissing/,
  );
});

Deno.test("a stray unit in a numeric column is shown with its line", async () => {
  using folder = scratch();
  const data = folder.write("data.csv", csvOf("kg,y", 30, (i) => [i === 7 ? "12kg" : i, i % 2]));
  assert.match(
    await userError(run(experiment(data, { stages: [{ assemble: ["kg"] }] }))),
    /data\.csv:9[^]*12kg|12kg[^]*(line |csv:)9/,
  );
});

Deno.test("an unseen category names column, value and run, the same for any workers", async () => {
  using folder = scratch();
  const line = (i) => [i === 4 ? "green" : i % 2 ? "red" : "blue", i % 3 ? 1 : 0];
  const colours = experiment(folder.write("data.csv", csvOf("colour,y", 20, line)), {
    evaluate: { holdout: { repeat: 30, seed: 1 } },
  });
  const message = await userError(run(colours, { workers: 1 }));
  const parts = [
    /data\.csv:6:1/,
    /"colour"/,
    /"green"/,
    /run \d+ of 30, seed \d+/,
    /handleInvalid/,
  ];
  for (const part of parts) assert.match(message, part);
  assert.equal(await userError(run(colours, { workers: 3 })), message);

  colours.stages[0].oneHot.handleInvalid = "skip";
  const { models: [{ runs }] } = await run(colours);
  assert.equal(runs.length, 30);
  assert.ok(runs.some(({ skipped }) => skipped));
  for (const { trainRows, testRows, skipped } of runs) {
    assert.equal(trainRows + testRows + (skipped?.[0].rows ?? 0), 20);
  }
});
