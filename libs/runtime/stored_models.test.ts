/** These models and their predictions were written by a release, and are never made again. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { assertClose, csvRows, ROOT, scoreFile } from "@perspec/api/testing";

const MODELS = {
  "format-1": ["mlp", "preset", "perceptron"],
  "format-2": ["logistic", "forest", "blend", "auto"],
};

for (const [format, models] of Object.entries(MODELS)) {
  const stored = (name) => join(ROOT, "apps/cli/tests/testdata", format, name);
  for (const model of models) {
    Deno.test(`a model of ${format} predicts as it did: ${model}`, async () => {
      const then = csvRows(readFileSync(stored(`${model}.predictions.csv`), "utf8"));
      const now = await scoreFile(stored(`${model}.model.json`), stored("rows.csv"));
      assert.deepEqual(now.rows, then.map(({ row }) => +row));
      assert.deepEqual(now.labels.map(String), then.map(({ prediction }) => prediction));
      const probabilities = then.flatMap((row) => Object.values(row).slice(3).map(Number));
      assertClose(now.probabilities.flat(), probabilities, 1e-12);
    });
  }
}
