/** Errors and warnings about whole experiment files, each at its line. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { check, run } from "perspec";
import { csvOf, readExperiment, scratch, userError } from "@perspec/api/testing";
import { parse } from "yaml";

const NETWORK = "model: { mlp: { layers: [auto, 2, auto], maxIter: 2 } }";

/** Writes an experiment on d.csv, in which the first of `lines` is line 2. */
const experiment = (folder, ...lines) =>
  folder.write("e.yaml", ["data: d.csv", ...lines, "evaluate: training"].join("\n"));

const PORTS = csvOf("age,port,y", 30, (i) => [20 + i, "CQS"[i % 3], i % 2 ? "yes" : "no"]);
const ENCODE_PORTS = "{ oneHot: { columns: text } }, { assemble: { columns: all } }";

Deno.test("a missing experiment or data file", async () => {
  using folder = scratch();
  assert.match(await userError(run(folder.file("nope.yaml"))), /nope\.yaml/);
  assert.match(await userError(run(experiment(folder, NETWORK))), /e\.yaml:1:7: .*d\.csv/);
});

Deno.test("a wrong layer size", async () => {
  using folder = scratch({ "d.csv": PORTS });
  const model = "model: { mlp: { layers: [2, 3, 2] } }";
  const file = experiment(folder, "label: y", `stages: [${ENCODE_PORTS}]`, model);
  assert.match(await userError(run(file)), /e\.yaml:4:\d+: [^]*auto/);
});

Deno.test("a layer size is held to the rows that reach the model", async () => {
  using folder = scratch({ "d.csv": `${PORTS},X,no\n` });
  const model = "model: { mlp: { layers: [3, 3, 2], maxIter: 5 } }";
  const file = experiment(folder, "label: y", `stages: [dropMissing, ${ENCODE_PORTS}]`, model);
  const { models: [{ runs: [{ layers, skipped }] }] } = await run(file);
  assert.deepEqual([layers, skipped], [[3, 3, 2], [{ stage: "dropMissing", rows: 1 }]]);
});

Deno.test("a label with a trailing dot gets a fix that works", async () => {
  const file = join(import.meta.dirname, "testdata/label-trailing-dot/e.yaml");
  const [, fix] = (await userError(run(file))).match(/trailing dot[^]*prepare: (\[.*\])/);
  assert.equal((await run({ ...readExperiment(file), prepare: parse(fix) })).classes.length, 2);
});

Deno.test("a threshold with three classes is an error at its line", async () => {
  using folder = scratch({ "d.csv": csvOf("a,label", 9, (i) => [i, i % 3]) });
  const lines = ["stages: [assemble: [a]]", "model: logisticRegression", "threshold: 0.3"];
  assert.match(await userError(check(experiment(folder, ...lines))), /e\.yaml:4:1: .*two classes/);
});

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
    using folder = scratch({
      "d.csv": csvOf("distance,delay", 60, (i) => [10 * i, i >> 1]),
      "above.js": ABOVE,
    });
    const above = `above: { column: delay, as: ${label} }`;
    const runWith = (...lines) =>
      run(experiment(folder, `label: ${label}`, "plugins: [./above.js]", ...lines, NETWORK));
    const { models: [{ perClass }] } = await runWith(
      `prepare: [${above}]`,
      "stages: [assemble: [distance]]",
    );
    assert.deepEqual(perClass.map((one) => [one.class, one.support]), [[0, 32], [1, 28]]);
    const message = await userError(runWith(`stages: [${above}, assemble: [distance]]`));
    assert.match(message, /e\.yaml:\d+:\d+[^]*prepare/);
    assert.doesNotMatch(message, /no column/);
  });
}

Deno.test("postcodes that oneHot takes as indices are warned of, and work as text", async () => {
  using folder = scratch({
    "d.csv": csvOf("zip,y", 30, (i) => [[10115, 20095, 80331][i % 3], +(i % 3 === 1)]),
  });
  const file = experiment(folder, "label: y", "stages: [oneHot: [zip], assemble: all]", NETWORK);
  const warning = ({ warnings }) => warnings.find(({ code }) => code === "onehot-integer-codes");
  assert.match(warning(await run(file)).message, /"zip".*index.*types/);
  const data = { path: folder.file("d.csv"), types: { zip: "text" } };
  const asText = await run({ ...readExperiment(file), data });
  assert.deepEqual([asText.models[0].runs[0].layers, warning(asText)], [[2, 2, 2], undefined]);
});

Deno.test("as warns before it replaces another column, except in derive", async () => {
  using folder = scratch({
    "d.csv": csvOf("a,b,y", 20, (i) => [(i >> 1) / 2, i % 2 + i / 7, i % 2]),
  });
  async function warningsFor(stage) {
    const lines = ["label: y", "stages:", `  - ${stage}`, "  - assemble: [a, b]", NETWORK];
    const { warnings } = await check(experiment(folder, ...lines));
    return warnings.map(({ message }) => message);
  }
  assert.match(
    (await warningsFor("impute: { columns: [a], as: b }")).join(),
    /replaces the column "b"/,
  );
  assert.deepEqual(await warningsFor("derive: { as: b, expr: a * a }"), []);
});

Deno.test("a bad filter, expression or feature is an error at its option", async () => {
  using folder = scratch({ "d.csv": csvOf("a,t,y", 20, (i) => [i - 5, "x", i % 2]) });
  const error = (call, ...lines) => userError(call(experiment(folder, "label: y", ...lines)));
  const assemble = "stages: [assemble: [a]]";
  assert.match(
    await error(run, "prepare:", "  - filter: { where: a > 99 }", assemble, NETWORK),
    /e\.yaml:4:\d+: .*leaves no rows/,
  );
  assert.match(
    await error(
      check,
      "stages:",
      "  - derive: { as: b, expr: a + t }",
      "  - assemble: [b]",
      NETWORK,
    ),
    /e\.yaml:4:32: .*"t" is text/,
  );
  assert.match(
    await error(run, assemble, "model: naiveBayes"),
    /e\.yaml:4:\d+: .*"a" has the value -/,
  );
});
