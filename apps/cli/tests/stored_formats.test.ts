/** The files under `testdata/` were written by a release, and are never made again. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { assertClose, csvRows, Folder, ROOT } from "../testing/command.ts";

const storedIn = (format, name) => join(ROOT, `apps/cli/tests/testdata/format-${format}`, name);
const stored = (name) => storedIn(1, name);

const MODELS = [
  ...["mlp", "preset", "perceptron"].map((model) => [1, model]),
  ...["logistic", "forest", "blend", "auto"].map((model) => [2, model]),
];

for (const [format, model] of MODELS) {
  Deno.test(`a format ${format} model predicts as it did: ${model}`, async () => {
    const stored = (name) => storedIn(format, name);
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

Deno.test("plugins, an experiment and a model of version 0.1 give what they gave then", async () => {
  using folder = Folder.copyOf("format-1/plugins");
  const figures = (
    { models: [{ runs, summary }] },
  ) => [runs.map(({ metrics }) => metrics), summary];
  assert.deepEqual(
    figures(await folder.result("experiment.yaml", "--workers=2")),
    figures(JSON.parse(folder.read("result.json"))),
  );
  assert.equal(
    await folder.output("predict", "model.json", "rows.csv", "--plugin=plugins.ts"),
    folder.read("predictions.csv"),
  );
  assert.match(await folder.error("predict", "model.json", "rows.csv"), /plugin "\.\/plugins\.ts"/);
});

Deno.test("a program of version 0.1 prints what it did, and the old names still work", async () => {
  using folder = Folder.copyOf("format-1/plugins");
  const args = ["run", "-A", "--config", join(ROOT, "deno.json"), "program.ts"];
  const { stdout } = await new Deno.Command(Deno.execPath(), { args, cwd: folder.path }).output();
  assert.equal(new TextDecoder().decode(stdout), folder.read("program.txt"));
  const errorWith = (setting) => folder.error("run", "experiment.yaml", `--set=${setting}`);
  assert.match(await errorWith("stages.minMaxScale.top=0"), /top is not positive/);
  assert.match(await errorWith("model.naiveBayes.fails=true"), /elsewhere\.txt:7:2/);
});
