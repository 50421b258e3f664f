/** How the command reports errors, warnings and notes. */
import assert from "node:assert/strict";
import { csvOf, Folder } from "../testing/command.ts";

const PORTS = csvOf("age,port,y", 30, (i) => `${20 + i},${"CQS"[i % 3]},${i % 2 ? "yes" : "no"}`);

function experiment(stages = "") {
  return new Folder({
    "data.csv": PORTS,
    "e.yaml": [
      "data: data.csv",
      "label: y",
      `stages: [${stages}{ oneHot: { columns: text } }, { assemble: { columns: all } }]`,
      "model: { mlp: { layers: [auto, 3, auto], maxIter: 5 } }",
      "evaluate: training",
    ].join("\n"),
  });
}

Deno.test("all errors at once, each with its line, a caret and the nearest name", async () => {
  using folder = experiment("{ drop: { columns: [agee] } }, ");
  folder.write("e.yaml", folder.read("e.yaml").replace("maxIter", "maxIters"));
  const message = await folder.error("check", "e.yaml");
  assert.match(message, /^e\.yaml:3:30: .*"agee"[^]*\n +\| {30}\^{4}\n.*"age"/);
  assert.match(message, /^e\.yaml:4:\d+: .*"maxIters"[^]*"maxIter"/m);
  assert.match(message, /Found 2 errors/);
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
