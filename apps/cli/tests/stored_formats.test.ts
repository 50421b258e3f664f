/** The files under `testdata/` were written by a release, and are never made again. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { assertClose, csvRows, Folder, ROOT } from "../testing/command.ts";

const stored = (name) => join(ROOT, "apps/cli/tests/testdata/format-1", name);

for (const model of ["mlp", "preset", "perceptron"]) {
  Deno.test(`a format 1 model predicts as it did: ${model}`, async () => {
    using folder = new Folder();
    const then = csvRows(readFileSync(stored(`${model}.predictions.csv`), "utf8"));
    const now = csvRows(
      await folder.output("predict", stored(`${model}.model.json`), stored("rows.csv")),
    );
    const answers = (rows) => rows.map(({ row, label, prediction }) => [row, label, prediction]);
    const chances = (rows) => rows.flatMap((row) => Object.values(row).slice(3).map(Number));
    assert.deepEqual(answers(now), answers(then));
    assertClose(chances(now), chances(then), 1e-12);
  });
}

/** Each leaf's path and type; the items of a list share one path. */
function shapeOf(value, path = "") {
  if (typeof value !== "object" || value === null) return [`${path}: ${typeof value}`];
  return Object.entries(value).flatMap(([key, inner]) =>
    shapeOf(inner, Array.isArray(value) ? `${path}[]` : `${path}.${key}`)
  );
}

Deno.test("a result has all that one of format 1 had, and the same splits", async () => {
  using folder = new Folder();
  const then = JSON.parse(readFileSync(stored("result.json"), "utf8"));
  const now = await folder.result(stored("experiment.yaml"));
  assert.deepEqual([...new Set(shapeOf(then)).difference(new Set(shapeOf(now)))], []);
  assert.deepEqual([now.format, now.baseline.runs], [1, then.baseline.runs]);
});
