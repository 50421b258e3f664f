import assert from "node:assert/strict";
import { formatProblem } from "@perspec/diagnostics";
import { parseSpec, withOverrides } from "./mod.ts";

const SPEC = parseSpec(
  `data: a.csv
label: y
stages: [dropMissing, pca: { k: 2 }, drop: [a], drop: { columns: [b] }]
model: perceptron
evaluate: { testFile: b.csv }
sweep: { model.mlp.seed: [1, 2] }`,
  "e.yaml",
);

for (
  const [setting, pick, expected] of [
    ["model.perceptron.epochs=5", (e) => e.model, { perceptron: { epochs: 5 } }],
    ["model={ mlp: { layers: [auto, 2] } }", (e) => e.model, { mlp: { layers: ["auto", 2] } }],
    ["stages.1.pca.k=3", (e) => e.stages[1], { pca: { k: 3 } }],
    ["stages[1].pca.k=-3", (e) => e.stages[1], { pca: { k: -3 } }],
    ["stages.pca.k=1e-3", (e) => e.stages[1], { pca: { k: 0.001 } }],
    ["stages.dropMissing.columns=all", (e) => e.stages[0], { dropMissing: { columns: "all" } }],
    ["stages.2.drop.columns.1=c", (e) => e.stages[2], { drop: { columns: ["a", "c"] } }],
    ["stages.4=standardScale", (e) => e.stages[4], "standardScale"],
    ["data.delimiter=|", (e) => e.data, { path: "a.csv", delimiter: "|" }],
    ["data.types.Sepal.Length=text", (e) => e.data.types, { "Sepal.Length": "text" }],
    ['data.types."a=b"=text', (e) => e.data.types, { "a=b": "text" }],
    ["label.positive=>50K", (e) => e.label, { column: "y", positive: ">50K" }],
    ["evaluate.testFile.header=false", (e) => e.evaluate.testFile, {
      path: "b.csv",
      header: false,
    }],
    ["sweep.model.mlp.seed.0=7", (e) => e.sweep, { "model.mlp.seed": [7, 2] }],
    ["sweep.stages.pca.k=[1]", (e) => e.sweep["stages.pca.k"], [1]],
    ["name=run #2, a=b", (e) => e.name, "run #2, a=b"],
    ["__proto__.x=1", (e) => [Object.hasOwn(e, "__proto__"), {}.x], [true, undefined]],
  ]
) {
  Deno.test(`--set ${setting}`, () => {
    const { value, problems } = withOverrides(SPEC, [setting]);
    assert.deepEqual([pick(value), problems], [expected, []]);
  });
}

Deno.test("what a flag sets is placed at the flag, and the rest stays in the file", () => {
  const spec = withOverrides(SPEC, ["stages.pca.as=007"]);
  assert.deepEqual(spec.locate(["stages", 1, "pca", "as"]), { file: "--set stages.pca.as=007" });
  assert.equal(spec.typed(["stages", 1, "pca", "as"]), "007");
  assert.equal(spec.locate(["stages", 1, "pca", "k"]).line, 3);
  assert.deepEqual(SPEC.value.stages[1], { pca: { k: 2 } });
});

Deno.test("every flag that leads nowhere is a problem", () => {
  const cases = {
    "seed": /PATH=VALUE/,
    "a..b=1": /not a path/,
    "stages.pac.k=1": /Did you mean "pca"/,
    "stages.drop.columns=[]": /stages.2.drop or stages.3.drop/,
    "stages.9=pca": /has 4 items/,
    "stages.pca.k.x=1": /single value/,
    "metrics=[f1": /\]/,
  };
  const { problems } = withOverrides(SPEC, Object.keys(cases));
  assert.deepEqual(problems.map(({ location }) => location.file.slice(6)), Object.keys(cases));
  Object.values(cases).forEach((message, i) => assert.match(formatProblem(problems[i]), message));
});
