import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { Ajv } from "ajv";
import { parse } from "yaml";
import { z } from "zod";
import { defineStage } from "@perspec/plugin";
import { ROOT, yamlSpecs } from "./testdata/scratch.ts";
import { builtInRegistry } from "./host.ts";
import { describePlugins, experimentSchema } from "@perspec/reference";

const BUILT_INS = await builtInRegistry();

const validate = new Ajv({ strictTypes: false }).compile(experimentSchema(BUILT_INS));

Deno.test("the schema accepts every file in specs/, and those at its top point to it", () => {
  for (const path of yamlSpecs()) {
    const text = readFileSync(path, "utf8");
    assert.ok(validate(parse(text)), `${path}: ${JSON.stringify(validate.errors)}`);
    if (dirname(path) !== join(ROOT, "specs")) continue;
    const [, schema = ""] = text.match(/^# yaml-language-server: \$schema=(.*)/) ?? [];
    assert.equal(resolve(dirname(path), schema), join(ROOT, "experiment.schema.json"), path);
  }
});

Deno.test("the schema accepts the short forms, names as typed, and plugins' names", () => {
  for (
    const text of [
      "stages: [dropMissing, drop: [007, true], pca: 2, standardScale: ]",
      "evaluate: { testFile: t.csv }, metrics: f1, importance: true",
      "evaluate: { testFile: { path: t.csv, delimiter: ; } }, label: { column: y, positive: 1 }",
      "models: { a: perceptron }, sweep: { models.a.perceptron.epochs: [1] }",
      "plugins: [./p.ts], stages: [mine, mine: { a: 1 }], model: knn, metrics: [cost]",
    ]
  ) assert.ok(validate(parse(`{ data: d.csv, ${text} }`)), text);
  assert.ok(validate({ plugins: ["./p.ts"], data: { path: "d", format: "arff", sparse: true } }));
});

Deno.test("the schema rejects unknown names and wrong options", () => {
  for (
    const text of [
      "lable: y",
      "stages: [oneHott: { columns: [a] }]",
      "stages: [mine]",
      "stages: [pca]",
      "stages: [drop: { columns: a }]",
      "stages: [drop: { columns: [a], fitOn: all }]",
      "model: { mlp: { maxIters: 5 } }",
      "models: { a: knn }",
      "plugins: [./p.ts], model: { mlp: { solver: sgd } }",
      "evaluate: { holdout: { repeat: 0 } }",
      "evaluate: { holdout: , kfold: }",
      "metrics: [acuracy]",
    ]
  ) assert.ok(!validate(parse(`{ data: d.csv, ${text} }`)), text);
  assert.ok(!validate({ data: { path: "d", header: "no" } }));
  assert.ok(!validate({ data: { path: "d", delimeter: ";" } }));
});

Deno.test("every built-in and every option has hover text", () => {
  for (const { name, description, options } of describePlugins(BUILT_INS)) {
    assert.match(description, /\.$/, name);
    for (const option of options) assert.match(option.description, /\.$/, `${name} ${option.name}`);
  }
});

Deno.test("a plugin is described with its origin, its own options and the host's", () => {
  const bin = defineStage({
    name: "bin",
    description: "Bins.",
    options: z.strictObject({
      columns: z.array(z.string()),
      bins: z.int().min(2).default(4).describe("How many."),
      clip: z.strictObject({ low: z.number().positive() }).optional(),
    }),
    fit() {},
    transform: (table) => table,
  });
  const plugins = describePlugins(BUILT_INS.with([bin], "./bin.ts"));
  const { origin, options } = plugins.find(({ name }) => name === "bin");
  assert.equal(origin, "./bin.ts");
  assert.deepEqual(options.map((o) => [o.name, o.type, o.required, o.default]), [
    ["columns", "list of text | numeric | text | all", true, undefined],
    ["bins", "integer ≥ 2", false, "4"],
    ["clip", "{ low }", false, undefined],
    ["clip.low", "number > 0", true, undefined],
    ["fitOn", "train | all", false, "train"],
  ]);
});

Deno.test("the schema and the reference page in the repository are up to date", () => {
  const { status, stderr } = spawnSync(Deno.execPath(), ["task", "reference", "--check"], {
    cwd: ROOT,
    encoding: "utf8",
  });
  assert.equal(status, 0, stderr);
});
