import assert from "node:assert/strict";
import { join } from "node:path";
import { assertClose, csvRows, Folder, golden, ROOT, spec } from "../testing/command.ts";

const probabilitiesOf = (row) =>
  Object.keys(row).filter((name) => name.startsWith("probability_")).map((name) => +row[name]);

for (const [program, fromSpark] of Object.entries(golden("programs").programs)) {
  Deno.test(`${program} agrees with the same program in PySpark`, async () => {
    using folder = new Folder();
    const file = spec(`programs/${program}`);
    const { models } = await folder.result(file, "--set=scoreTraining=true", "--out=out");
    const rows = csvRows(folder.read("out/predictions.csv"));
    const timings = JSON.parse(folder.read("out/timings.json"));
    assert.deepEqual(timings.models.map(({ name }) => name), Object.keys(fromSpark));
    for (const { name, runs: [run] } of models) {
      const { trainRows, accuracy, trainingAccuracy, confidences } = fromSpark[name];
      assert.deepEqual([run.trainRows, run.testRows], [trainRows, confidences.length]);
      // A forest has draws of its own, so it agrees with Spark's only as two seeds would.
      const isExact = name !== "forest";
      const found = [run.metrics.accuracy, run.trainingMetrics.accuracy];
      assertClose(found, [accuracy, trainingAccuracy], isExact ? 1e-12 : 0.06);
      if (!isExact) continue;
      const own = rows.filter(({ model = name }) => model === name);
      assertClose(own.map((row) => Math.max(...probabilitiesOf(row))).sort(), confidences, 1e-6);
    }
  });
}

Deno.test("tweets learns the sentiment, and saves the model that it scored", async () => {
  using folder = new Folder();
  const result = await folder.result(spec("programs/tweets"), "--save-model=m.json", "--out=out");
  assert.deepEqual([result.rows, result.classes.toSorted()], [240, [0, 1]]);
  assert.ok(result.models[0].runs[0].metrics.accuracy > 0.9);
  const tweets = join(ROOT, "specs/programs/data/tweets.csv");
  const scored = csvRows(await folder.output("predict", "m.json", tweets));
  assert.equal(scored.length, 250);
  for (const row of csvRows(folder.read("out/predictions.csv"))) {
    assert.equal(scored[row.row].probability_1, row.probability_1);
  }
});
