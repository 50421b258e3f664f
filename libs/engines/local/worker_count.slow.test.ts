import assert from "node:assert/strict";
import { run } from "perspec";
import { readExperiment, spec } from "@perspec/api/testing";

const BANK = readExperiment(spec("bank-marketing"));
const SHORT = { ...BANK.model.mlp, maxIter: 25 };

for (
  const [name, repeat, mlp] of [
    ["one fit shared by the workers", 1, SHORT],
    ["runs spread over the workers", 4, SHORT],
    ["f32", 1, { ...SHORT, precision: "f32" }],
    ["adam with dropout", 1, {
      layers: ["auto", 64, 64, "auto"],
      solver: "adam",
      epochs: 1,
      dropout: 0.1,
    }],
  ]
) {
  Deno.test(`1, 2 and 3 workers give the same result: ${name}`, async () => {
    const evaluate = { holdout: { ...BANK.evaluate.holdout, repeat } };
    const results = new Set();
    for (const workers of [1, 2, 3]) {
      results.add(JSON.stringify(await run({ ...BANK, model: { mlp }, evaluate }, { workers })));
    }
    assert.equal(results.size, 1);
  });
}
