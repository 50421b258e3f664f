/** The experiments in specs/programs, beside the same programs in PySpark. */
import assert from "node:assert/strict";
import { assertClose, golden, spec } from "@perspec/api/testing";
import { runWithPredictions } from "./testdata/run_with_predictions.ts";

const probabilities = (row) =>
  Object.keys(row).filter((name) => name.startsWith("probability_")).map((name) => +row[name]);

for (const [program, fromSpark] of Object.entries(golden("programs").programs)) {
  Deno.test(`${program} agrees with the same program in PySpark`, async () => {
    const { models, predictions, timings } = await runWithPredictions(
      spec(`programs/${program}`),
      "scoreTraining=true",
    );
    assert.deepEqual(timings.models.map(({ name }) => name), Object.keys(fromSpark));
    for (const { name, runs: [run] } of models) {
      const { trainRows, accuracy, trainingAccuracy, confidences } = fromSpark[name];
      assert.deepEqual([run.trainRows, run.testRows], [trainRows, confidences.length]);
      // A forest has draws of its own, so it agrees with Spark's only as two seeds would.
      const isExact = name !== "forest";
      const found = [run.metrics.accuracy, run.trainingMetrics.accuracy];
      assertClose(found, [accuracy, trainingAccuracy], isExact ? 1e-12 : 0.06);
      if (!isExact) continue;
      const own = predictions.filter(({ model = name }) => model === name);
      assertClose(own.map((row) => Math.max(...probabilities(row))).sort(), confidences, 1e-6);
    }
  });
}
