import assert from "node:assert/strict";
import { csvOf, Folder } from "../testing/command.ts";

const DATA = csvOf("x,y", 200, (i) => `${i - 100},${Math.abs(i - 100) > 50 ? "far" : "near"}`);

const stage = (body, name = "mine") => `
  import { columnOption, defineStage, numberColumn, z } from "perspec";
  export default defineStage({
    name: "${name}", description: "A test stage.",
    options: z.strictObject({ column: columnOption(), shift: z.number().default(0) }),
    ${body}
  });`;

const DISTANCE = `
  fit: (table, { column }) => table.numbers(column).reduce((a, b) => a + b) / table.rows,
  transform: (table, mean, { column, shift }) =>
    table.with(column, numberColumn(table.numbers(column).map((x) => Math.abs(x - mean) + shift))),`;

function withPlugin(plugin) {
  return new Folder({
    "data.csv": DATA,
    "plugin.ts": plugin,
    "e.yaml": [
      "data: data.csv",
      "label: y",
      "plugins: [./plugin.ts]",
      "stages:",
      "  - mine: { column: x }",
      "  - assemble: { columns: [x] }",
      "  - standardScale: { withMean: true }",
      "model: { mlp: { layers: [auto, auto] } }",
      "evaluate: { holdout: { repeat: 30, seed: 5 } }",
    ].join("\n"),
  });
}

Deno.test("what a plugin throws is reported with its name and run", async () => {
  using folder = withPlugin(stage(`transform() { throw new Error("no luck"); }`));
  const { code, err } = await folder.perspec("run", "e.yaml", "--workers=2");
  assert.equal(code, 1);
  assert.match(err, /stage "mine", run 1 of 30, seed 5: no luck\n.*plugin\.ts:\d+/);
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
