import assert from "node:assert/strict";
import { csvOf, Folder } from "../testing/command.ts";

const PORTS = csvOf("age,port,y", 30, (i) => `${20 + i},${"CQS"[i % 3]},${i % 2 ? "yes" : "no"}`);

function experiment(
  { data = PORTS, stages = "", layers = "[auto, 3, auto]", loop = "training" } = {},
) {
  return new Folder({
    "data.csv": data,
    "e.yaml": [
      "data: data.csv",
      "label: y",
      `stages: [${stages}{ oneHot: { columns: text } }, { assemble: { columns: all } }]`,
      `model: { mlp: { layers: ${layers}, maxIter: 5 } }`,
      `evaluate: ${loop}`,
    ].join("\n"),
  });
}

Deno.test("a missing experiment or data file", async () => {
  using folder = experiment();
  assert.match(await folder.error("run", "nope.yaml"), /nope\.yaml/);
  folder.write("e.yaml", folder.read("e.yaml").replace("data.csv", "date.csv"));
  assert.match(await folder.error("run", "e.yaml"), /^e\.yaml:1:7: .*date\.csv/);
});

Deno.test("all errors at once, each with its line, a caret and the nearest name", async () => {
  using folder = experiment({ stages: "{ drop: { columns: [agee] } }, " });
  folder.write("e.yaml", folder.read("e.yaml").replace("maxIter", "maxIters"));
  const message = await folder.error("check", "e.yaml");
  assert.match(message, /^e\.yaml:3:30: .*"agee"[^]*\n +\| {30}\^{4}\n.*"age"/);
  assert.match(message, /^e\.yaml:4:\d+: .*"maxIters"[^]*"maxIter"/m);
  assert.match(message, /Found 2 errors/);
});

Deno.test("a wrong layer size", async () => {
  using folder = experiment({ layers: "[2, 3, 2]" });
  assert.match(await folder.error("run", "e.yaml"), /^e\.yaml:4:\d+: [^]*auto/);
});

Deno.test("a layer size is held to the rows that reach the model", async () => {
  const data = `${PORTS},X,no\n`;
  using folder = experiment({ data, stages: "dropMissing, ", layers: "[3, 3, 2]" });
  const { models: [{ runs: [run] }] } = await folder.result("e.yaml");
  assert.deepEqual([run.layers, run.skipped], [[3, 3, 2], [{ stage: "dropMissing", rows: 1 }]]);
});

Deno.test("a missing value is shown at its cell, with the fixes", async () => {
  using folder = experiment({ data: "a,b,y\n1,,0\n2,NaN,1\n3,4,1\n" });
  assert.match(await folder.error("run", "e.yaml"), /data\.csv:2:\d+: [^]*impute[^]*dropMissing/);
});

Deno.test("a missing value in LIBSVM is shown at its line", async () => {
  using folder = new Folder({
    "data.txt": "1 1:2\n0 1:NaN\n",
    "e.yaml": "{ data: data.txt, model: perceptron, evaluate: training }",
  });
  assert.match(await folder.error("run", "e.yaml"), /data\.txt:2:\d+: [^]*dropMissing/);
});

Deno.test("rows without a label get one note, and no advice to impute it", async () => {
  using folder = Folder.copyOf("cases/missing-label-advice");
  for (const settings of [[], ["--set=stages.2={dropMissing: {columns: [y]}}"]]) {
    const { code, err } = await folder.perspec("run", "e.yaml", ...settings);
    assert.equal(code, 0, err);
    assert.equal(err.match(/2 rows have no label/g).length, 1);
    assert.doesNotMatch(err, /impute/);
  }
});

Deno.test("a label with a trailing dot gets a fix that works", async () => {
  using folder = Folder.copyOf("cases/label-trailing-dot");
  const [, fix] = (await folder.error("run", "e.yaml")).match(/trailing dot[^]*prepare: (\[.*\])/);
  assert.equal((await folder.result("e.yaml", `--set=prepare=${fix}`)).classes.length, 2);
  assert.match((await folder.perspec("inspect", "both.csv")).err, /warning: .*trailing dot/);
});

Deno.test("a regular expression in a TypeScript experiment does not shift locations", async () => {
  using folder = Folder.copyOf("cases/regex-in-ts");
  assert.match(await folder.error("check", "re.ts"), /^re\.ts:6:42: .*"x22"/);
});

Deno.test("a stray unit in a numeric column is shown with its line", async () => {
  using folder = experiment({ data: csvOf("kg,y", 30, (i) => `${i === 7 ? "12kg" : i},${i % 2}`) });
  const stages = "--set=stages=[{ assemble: { columns: [kg] } }]";
  assert.match(
    await folder.error("run", "e.yaml", stages),
    /data\.csv:9[^]*12kg|12kg[^]*(line |csv:)9/,
  );
});

Deno.test("an unseen category names column, value and run, the same for any workers", async () => {
  const data = csvOf(
    "colour,y",
    20,
    (i) => `${i === 4 ? "green" : i % 2 ? "red" : "blue"},${i % 3 ? 1 : 0}`,
  );
  using folder = experiment({ data, loop: "{ holdout: { repeat: 30, seed: 1 } }" });
  const message = await folder.error("run", "e.yaml", "--workers=1");
  for (
    const part of [
      /data\.csv:6:1/,
      /"colour"/,
      /"green"/,
      /run \d+ of 30, seed \d+/,
      /handleInvalid/,
    ]
  ) {
    assert.match(message, part);
  }
  assert.equal(await folder.error("run", "e.yaml", "--workers=3"), message);

  const result = await folder.result("e.yaml", "--set=stages.0.oneHot.handleInvalid=skip");
  const { runs } = result.models[0];
  assert.equal(runs.length, 30);
  assert.ok(runs.some((run) => run.skipped));
  for (const run of runs) {
    assert.equal(run.trainRows + run.testRows + (run.skipped?.[0].rows ?? 0), 20);
  }
});

Deno.test("an error in the command line", async () => {
  using folder = experiment();
  assert.match(await folder.error("rn", "e.yaml"), /Did you mean run/);
  assert.match(await folder.error("run", "e.yaml", "--workers=0"), /1 or more/);
  assert.match(await folder.error("run", "e.yaml", "--master=local"), /--engine spark/);
  assert.match(await folder.error("run", "e.yaml", "--set=model.mlp.maxIters=5"), /maxIter"/);
});

Deno.test("no command writes over its own input, or over an experiment", async () => {
  using folder = experiment();
  assert.match(await folder.error("train", "e.yaml", "--out=./data.csv"), /reads that file/);
  assert.match(await folder.error("run", "e.yaml", "--out=data.csv"), /not a folder/);
  assert.match(await folder.error("init", "data.csv", "--label=y", "--out=e.yaml"), /--force/);
  assert.equal(folder.read("data.csv"), PORTS);
});
