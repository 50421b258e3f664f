import assert from "node:assert/strict";
import { csvOf, Folder } from "../testing/command.ts";

const MODEL = "model: { mlp: { layers: [auto, 2, auto], maxIter: 2 } }\nevaluate: training";
const yaml = (...lines) => ["data: d.csv", ...lines, MODEL].join("\n");

const ABOVE = `
  import { columnOption, defineStage, numberColumn, withFields, z } from "perspec";
  export default defineStage({
    name: "above",
    description: "1 if over 15.",
    options: z.strictObject({ column: columnOption({ types: ["number"] }), as: z.string() }),
    schema: (input, { column, as }) => withFields(input, { name: as, type: "number", from: [column] }),
    transform: (table, _, { column, as }) =>
      table.with(as, numberColumn(table.numbers(column).map((x) => +(x > 15)))),
  });`;

for (const label of ["late", "delay"]) {
  Deno.test(`a stage may make the label ${label} under prepare, and not under stages`, async () => {
    const above = `above: { column: delay, as: ${label} }`;
    const head = [`label: ${label}`, "plugins: [./above.js]"];
    using folder = new Folder({
      "d.csv": csvOf("distance,delay", 60, (i) => [10 * i, i >> 1]),
      "above.js": ABOVE,
      "good.yaml": yaml(...head, `prepare: [${above}]`, "stages: [assemble: [distance]]"),
      "bad.yaml": yaml(...head, `stages: [${above}, assemble: [distance]]`),
    });
    const [{ perClass }] = (await folder.result("good.yaml")).models;
    assert.deepEqual(perClass.map((one) => [one.class, one.support]), [[0, 32], [1, 28]]);
    const message = await folder.error("run", "bad.yaml");
    assert.match(message, /bad\.yaml:\d+:\d+[^]*prepare/);
    assert.doesNotMatch(message, /no column/);
  });
}

Deno.test("postcodes that oneHot takes as indices are warned of, and work as text", async () => {
  using folder = new Folder({
    "d.csv": csvOf("zip,y", 30, (i) => [[10115, 20095, 80331][i % 3], +(i % 3 === 1)]),
    "e.yaml": yaml("label: y", "stages: [oneHot: [zip], assemble: all]"),
  });
  const warning = ({ warnings }) => warnings.find(({ code }) => code === "onehot-integer-codes");
  assert.match(warning(await folder.result("e.yaml")).message, /"zip".*index.*types/);
  const asText = await folder.result("e.yaml", "--set=data={path: d.csv, types: {zip: text}}");
  assert.deepEqual([asText.models[0].runs[0].layers, warning(asText)], [[2, 2, 2], undefined]);
});

Deno.test("as warns before it replaces another column, except in derive", async () => {
  const replacing = (stage) => yaml("label: y", "stages:", `  - ${stage}`, "  - assemble: [a, b]");
  using folder = new Folder({
    "d.csv": csvOf("a,b,y", 20, (i) => [(i >> 1) / 2, i % 2 + i / 7, i % 2]),
    "impute.yaml": replacing("impute: { columns: [a], as: b }"),
    "derive.yaml": replacing("derive: { as: b, expr: a * a }"),
  });
  assert.match((await folder.perspec("check", "impute.yaml")).err, /yaml:4:\d+: warning: .*"b"/);
  const { code, err } = await folder.perspec("check", "derive.yaml");
  assert.ok(code === 0 && !/yaml:4:/.test(err), err);
});

Deno.test("a bad filter, expression or feature is an error at its option", async () => {
  using folder = new Folder({
    "d.csv": csvOf("a,t,y", 20, (i) => [i - 5, "x", i % 2]),
    "e.yaml": yaml(
      "label: y",
      "prepare:",
      "  - filter: { where: a > 99 }",
      "stages: [assemble: [a]]",
    ),
    "type.yaml": yaml(
      "label: y",
      "stages:",
      "  - derive: { as: b, expr: a + t }",
      "  - assemble: [b]",
    ),
    "bayes.yaml": "data: d.csv\nlabel: y\nstages: [assemble: [a]]\nmodel: naiveBayes",
  });
  assert.match(await folder.error("run", "e.yaml"), /e\.yaml:4:\d+: .*leaves no rows/);
  assert.match(await folder.error("check", "type.yaml"), /type\.yaml:4:32: .*"t" is text/);
  assert.match(await folder.error("run", "bayes.yaml"), /bayes\.yaml:4:\d+: .*"a" has the value -/);
});
