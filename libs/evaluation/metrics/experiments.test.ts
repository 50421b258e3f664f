/** The ranking metrics in whole experiments. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { check, run } from "perspec";
import { assertClose, readExperiment } from "@perspec/api/testing";

const stored = (name) => readExperiment(join(import.meta.dirname, "testdata", name, "e.yaml"));
const firstMean = ({ models, metrics }) => models[0].summary[metrics[0].name].mean;

Deno.test("rocAuc ranks rows whose probabilities round to 1, whichever class is positive", async () => {
  for (const positive of ["yes", "no"]) {
    const result = await run({ ...stored("auc-saturated"), label: { column: "y", positive } });
    assert.equal(firstMean(result), 1);
  }
});

Deno.test("a positive class among three is used by average: binary, and else warned of", async () => {
  const experiment = stored("positive-ignored-multiclass");
  const { warnings } = await check(experiment);
  assert.match(warnings.map(({ message }) => message).join(), /ignores that "c" is the positive/);
  const result = await run({ ...experiment, metrics: [{ rocAuc: { average: "binary" } }] });
  assertClose([firstMean(result)], [0.9375], 1e-12);
});
