import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { formatProblem } from "@perspec/diagnostics";
import { summarize } from "@perspec/local";
import { openExperiment } from "./host.ts";
import { check, run } from "./mod.ts";
import { csvOf, scratch } from "./testdata/scratch.ts";

const summaryOf = async (path) => summarize(await openExperiment(path));

const PORTS = csvOf("age,port,y", 30, (i) => `${20 + i},${"CQS"[i % 3]},${i % 2 ? "yes" : "no"}`);
const HEAD = "data: d.csv\nlabel: y\n";
const STAGES = "stages:\n  - oneHot: { columns: [port] }\n  - assemble: { columns: [age, port] }\n";

async function given(action, experiment, data = PORTS) {
  using folder = scratch();
  folder.write("d.csv", data);
  folder.write(
    "bin.ts",
    `import { defineStage, z } from "perspec";
    export default defineStage({
      name: "bin", description: "", options: z.strictObject({ bins: z.int() }), transform: (t) => t,
    });`,
  );
  return await action(folder.write("e.yaml", experiment));
}

/** Asserts the mistakes, each as `line:column message hint`. */
async function assertRefused(experiment, patterns, data) {
  const { problems } = await given(check, experiment, data).catch((error) => error);
  const told = problems.map(({ location, ...problem }) =>
    `${location.line}:${location.column} ${formatProblem(problem).replace("\n ", "")}`
  );
  assert.equal(told.length, patterns.length, told.join("\n"));
  patterns.forEach((pattern, i) => assert.match(told[i], pattern));
}

Deno.test("slips of every kind are rejected in one go, with the nearest names", () =>
  assertRefused(
    `${HEAD}plugins: [./bin.ts]
stages:
  - oneHott: { columns: [port] }
  - bin: { bin: 4 }
  - assemble: { columns: [agee, port] }
model:
  mlp:
    layers: [auto, 3, auto]
    maxIters: 500
    seed: 1
    seed: 2`,
    [
      /^5:5 .*"oneHot"\?/,
      /^6:12 .*"bins"\?/,
      /^7:27 .*"age"\?/,
      /^11:5 .*"maxIter"\?/,
      /^13:5 .*twice/,
    ],
  ));

Deno.test("a misspelt column does not hide a column of the wrong type", () =>
  assertRefused(`${HEAD}stages: [assemble: [agee, port]]\nmodel: perceptron`, [
    /^3:21 .*"age"\?/,
    /^3:27 .*"port" holds text/,
  ]));

Deno.test("a wrong first layer is rejected with the width, its shares and auto", () =>
  assertRefused(`${HEAD}${STAGES}model: { mlp: { layers: [2, 3, 2] } }`, [
    /^6:26 .*3 wide \(age 1, port 2\).*auto/,
  ]));

Deno.test("a wrong last layer is rejected with the classes", () =>
  assertRefused(
    "data: d.csv\nlabel: port\nstages: [assemble: [age]]\nmodel: { mlp: { layers: [1, 5, 2] } }",
    [/^4:32 .*3 classes: "C", "Q", "S"/],
  ));

Deno.test("layers that cannot fit in memory are rejected", () =>
  assertRefused(`${HEAD}${STAGES}model: { mlp: { layers: [auto, 1e6, 1e6, auto] } }`, [
    /^6:25 .*TiB/,
  ]));

Deno.test("numbers are numbers, and names are as typed", async () => {
  const { plan: { label, pipelines: [{ stages, model }] } } = await given(
    summaryOf,
    `${HEAD}stages: [assemble: { columns: [no, on, 007, 2024-01-01, 1.0, null] }]
model: { mlp: { layers: [6, 2], tol: 1e-6 } }`.replace("d.csv", "{ path: d.csv, header: true }"),
    csvOf("no,on,007,7,2024-01-01,1.0,null,y", 9, (i) => `${i},1,2,3,4,5,6,${i % 2}`),
  );
  assert.deepEqual([label.column, model.options.tol], ["y", 1e-6]);
  assert.deepEqual(stages[0].reads, ["no", "on", "007", "2024-01-01", "1.0", "null"]);
});

Deno.test("the text no never counts as true", () =>
  assertRefused(`data: { path: d.csv, header: no }\nlabel: y\n${STAGES}model: perceptron`, [
    /^1:30 header must be true or false.*Write false/,
  ]));

Deno.test("column names are literal everywhere", async () => {
  const experiment = `data: { path: d.csv, types: { __proto__: text } }
label: constructor
stages:
  - oneHot: { columns: [__proto__], as: toString }
  - assemble: { columns: [Sepal.Length, petal width, toString] }
model: { mlp: { layers: [4, 2] } }
evaluate: training`;
  const header = "Sepal.Length,petal width,__proto__,constructor";
  const data = csvOf(header, 30, (i) => `${i / 9},${i % 4},${5 + i % 3},${i % 3 ? "a" : "b"}`);
  const { models: [{ runs: [{ layers, metrics }] }] } = await given(run, experiment, data);
  assert.deepEqual([layers, metrics.accuracy], [[4, 2], 1]);
});

for (
  const [stages, route] of [
    ["assemble: [age, y]", /"y" → assemble → "features"/],
    ["index: [y], assemble: [age, y]", /"y" → assemble → "features"/],
    [
      "oneHot: { columns: [y], as: v }, pca: { column: v, k: 1, as: p }, assemble: [age, p]",
      /"y" → oneHot → "v" → pca → "p" → assemble → "features"/,
    ],
    ["index: { columns: [y], as: i }, assemble: numeric", /"y" → index → "i" → assemble/],
  ]
) {
  Deno.test(`the label is rejected by way of ${stages}`, () =>
    assertRefused(`${HEAD}stages: [${stages}]\nmodel: perceptron`, [route]));
}

Deno.test("stepSize with lbfgs gets a warning", async () => {
  const model = "model: { mlp: { layers: [3, 2], solver: lbfgs, stepSize: 0.1 } }";
  const { warnings } = await given(check, HEAD + STAGES + model);
  assert.match(warnings[0].message, /^stepSize has no effect/);
});

Deno.test("a file as Windows saves it gives the same plan", async () => {
  const text = `${HEAD}${STAGES}model: perceptron\n`;
  const windows = `\ufeff${text.replaceAll("\n", "\r\n")}`;
  const { plan: { pipelines } } = await given(summaryOf, text);
  for (const bytes of [windows, Buffer.from(windows, "utf16le")]) {
    assert.deepEqual((await given(summaryOf, bytes)).plan.pipelines, pipelines);
  }
});
