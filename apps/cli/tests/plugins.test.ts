import assert from "node:assert/strict";
import { assertClose, csvOf, csvRows, Folder } from "../testing/command.ts";

const DATA = csvOf("x,y", 200, (i) => `${i - 100},${Math.abs(i - 100) > 50 ? "far" : "near"}`);

const stage = (body, name = "mine") => `
  import { columnOption, defineStage, numberColumn, UserError, z } from "perspec";
  export default defineStage({
    name: "${name}", description: "A test stage.",
    options: z.strictObject({ column: columnOption(), shift: z.number().default(0) }),
    ${body}
  });`;

const DISTANCE = `
  fit: (table, { column }) => table.numbers(column).reduce((a, b) => a + b) / table.rows,
  transform: (table, mean, { column, shift }) =>
    table.with(column, numberColumn(table.numbers(column).map((x) => Math.abs(x - mean) + shift))),`;

function withPlugin(plugin, options = "column: x") {
  return new Folder({
    "data.csv": DATA,
    "plugin.ts": plugin,
    "e.yaml": [
      "data: data.csv",
      "label: y",
      "plugins: [./plugin.ts]",
      "stages:",
      `  - mine: { ${options} }`,
      "  - assemble: { columns: [x] }",
      "  - standardScale: { withMean: true }",
      "model: { mlp: { layers: [auto, auto] } }",
      "evaluate: { holdout: { repeat: 30, seed: 5 } }",
    ].join("\n"),
  });
}

Deno.test("a stage from outside the repository works in workers, across 30 runs", async () => {
  using folder = withPlugin(stage(DISTANCE));
  const result = await folder.result("e.yaml", "--workers=2");
  assert.equal(result.models[0].runs.length, 30);
  assert.ok(result.models[0].summary.accuracy.mean > 0.9, "no line parts the classes without it");
  assert.deepEqual(await folder.result("e.yaml"), result);
});

Deno.test("a plugin's options get located errors", async () => {
  using folder = withPlugin(stage(DISTANCE), "column: x, shfit: 1");
  assert.match(await folder.error("check", "e.yaml"), /^e\.yaml:5:24: [^]*"shift"/);
});

Deno.test("what a plugin throws is reported with its name and run", async () => {
  using folder = withPlugin(stage(`transform() { throw new Error("no luck"); }`));
  const { code, err } = await folder.perspec("run", "e.yaml", "--workers=2");
  assert.equal(code, 1);
  assert.match(err, /stage "mine", run 1 of 30, seed 5: no luck\n.*plugin\.ts:\d+/);

  folder.write("plugin.ts", stage(`transform() { throw new UserError("no luck"); }`));
  assert.match(await folder.error("run", "e.yaml"), /^e\.yaml:5:.*no luck \(stage "mine", run 1/);
});

Deno.test("a module that is no plugin is an error", async () => {
  using folder = withPlugin(stage(DISTANCE));
  folder.write("plugin.ts", "export const x = 1;");
  assert.match(await folder.error("check", "e.yaml"), /^e\.yaml:3:11: .*not a plugin/);
});

Deno.test("a stage cannot reach the label behind the compiler's back, or reorder rows", async () => {
  using folder = withPlugin(stage(`transform: (table) => table.with("x", table.column("y"))`));
  assert.match((await folder.perspec("run", "e.yaml")).err, /No column "y"/);
  folder.write("plugin.ts", stage(`transform: (table) => table.take([1, 0])`));
  assert.match((await folder.perspec("run", "e.yaml")).err, /reordered/);
});

Deno.test("plugins get no network and no subprocesses, on any thread", async () => {
  using folder = withPlugin(`
    const denied = async (attempt) => {
      try { await attempt(); return "allowed"; } catch (error) { return error.name; }
    };
    console.log("verdicts", [
      await denied(() => Deno.listen({ hostname: "127.0.0.1", port: 0 }).close()),
      await denied(() => new Deno.Command(Deno.execPath(), { args: ["--version"] }).outputSync()),
    ].join());
    ${stage(DISTANCE)}`);
  const { code, out, err } = await folder.perspec("run", "e.yaml", "--workers=1", "--json");
  assert.equal(code, 0, err);
  assert.deepEqual(err.match(/^verdicts .*/gm), Array(2).fill("verdicts NotCapable,NotCapable"));
  assert.equal(JSON.parse(out).format, 1);
});

Deno.test("a reader, a model and a metric from one module, through run, train and predict", async () => {
  using folder = new Folder({
    "data.pairs": "1=low 2=low 3=low 7=high 8=high",
    "plugin.ts": `
      import {
        defineMetric, defineModel, defineReader, denseRow, numberColumn, Table, textColumn, z,
      } from "perspec";
      export default [
        defineReader({
          name: "pairs", description: "", extensions: [".pairs"], options: z.strictObject({}),
          async read(file) {
            const pairs = new TextDecoder().decode(await file.bytes()).split(" ").map((p) => p.split("="));
            return { table: Table.of([
              ["x", numberColumn(pairs.map(([x]) => Number(x)))],
              ["label", textColumn(pairs.map(([, y]) => y))],
            ]) };
          },
        }),
        defineModel({
          name: "threshold", description: "", options: z.strictObject({ at: z.number() }),
          fit: (_, { at }) => ({ state: { at } }),
          predict: (features, { at }) => ({
            probabilities: Float64Array.from({ length: features.rows * 2 },
              (_, i) => Number(denseRow(features, i >> 1)[0] > at === (i % 2 === 1))),
          }),
        }),
        defineMetric({
          name: "errors", description: "", better: "lower",
          score: ({ confusion }) => confusion[0][1] + confusion[1][0],
        }),
      ];`,
    "e.yaml": `
      data: data.pairs
      plugins: [./plugin.ts]
      stages: [{ assemble: { columns: [x] } }]
      model: { threshold: { at: 2.5 } }
      evaluate: training
      metrics: [errors]`,
  });
  const { models, baseline } = await folder.result("e.yaml", "--workers=2");
  assert.deepEqual([models[0].summary.errors.mean, baseline.summary.errors.mean], [1, 2]);

  await folder.output("train", "e.yaml", "--out=m.json");
  assert.match(
    await folder.error("predict", "m.json", "data.pairs"),
    /"\.\/plugin\.ts"[^]*--plugin/,
  );
  const scores = await folder.output("predict", "m.json", "data.pairs", "--plugin=plugin.ts");
  assert.deepEqual(scores.split("\n").slice(2, 4), ["1,low,low,1,0", "2,low,high,0,1"]);
});

Deno.test("a TypeScript experiment's own stage reaches the workers", async () => {
  using folder = new Folder({
    "data.csv": DATA,
    "e.ts": `
      import { defineExperiment } from "perspec";
      ${stage(DISTANCE).replace("export default", "const mine =")}
      export default defineExperiment({
        data: "data.csv", label: "y", plugins: [mine],
        stages: [{ mine: { column: "x", shift: -50 } }, { assemble: { columns: ["x"] } }],
        model: { mlp: { layers: ["auto", "auto"] } },
        evaluate: { holdout: { repeat: 3 } },
      });`,
  });
  assert.ok((await folder.result("e.ts", "--workers=2")).models[0].summary.accuracy.mean > 0.9);
});

async function trainAndPredict(folder, data, plugin) {
  await folder.output("train", "e.yaml", "--out=m.json");
  return csvRows(await folder.output("predict", "m.json", data, `--plugin=${plugin}`));
}

Deno.test("a stage that changes a column without saying so is saved", async () => {
  using folder = Folder.copyOf("cases/saved-model-drops-stage");
  const rows = await trainAndPredict(folder, "d.csv", "./convert.js");
  assert.equal(rows.map(({ prediction }) => prediction).join(), "lo,lo,lo,lo,hi,hi,hi,hi");
});

Deno.test("a label that only fit reads is not needed to predict", async () => {
  using folder = Folder.copyOf("cases/target-encoding-needs-label");
  const [a, b] = await trainAndPredict(folder, "new.csv", "./te.js");
  assertClose([+a.probability_1, +b.probability_0], [2 / 3, 2 / 3], 1e-3);
});

Deno.test("a plugin wins over a built-in of its name, and neither runs on the other's state", async () => {
  using folder = withPlugin(stage(DISTANCE, "binarize"));
  folder.write("e.yaml", folder.read("e.yaml").replace("mine", "binarize"));
  const { code, err } = await folder.perspec("train", "e.yaml", "--out=m.json");
  assert.equal(code, 0, err);
  assert.match(err, /"binarize" from \.\/plugin\.ts is used instead of the built-in/);
  assert.match(await folder.error("predict", "m.json", "data.csv"), /"binarize" from the plugin/);

  await folder.output("train", "e.yaml", "--set=plugins=[]", "--out=built-in.json");
  assert.equal(
    await folder.output("predict", "built-in.json", "data.csv", "--plugin=plugin.ts"),
    await folder.output("predict", "built-in.json", "data.csv"),
  );
});
