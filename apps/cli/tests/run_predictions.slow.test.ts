/** What `run` can add to predictions.csv. */
import assert from "node:assert/strict";
import { csvOf, csvRows, Folder } from "../testing/command.ts";

function twoModels() {
  return new Folder({
    "data.csv": csvOf("x,y", 60, (i) => `${i * 7 % 23},${i % 3 ? "a" : "b"}`),
    "e.yaml": `
      data: data.csv
      label: y
      stages: [assemble: [x]]
      models: { tree: decisionTree, line: logisticRegression }
      evaluate: { kfold: { k: 4 } }`,
  });
}

Deno.test("--all-predictions writes the rows that the result counts, run by run", async () => {
  using folder = twoModels();
  const { classes, models } = await folder.result("e.yaml", "--out=all", "--all-predictions");
  const rows = csvRows(folder.read("all/predictions.csv"));
  assert.deepEqual(Object.keys(rows[0]).slice(-2), ["run", "model"]);
  assert.deepEqual(
    [...new Set(rows.map(({ run, model }) => `${run} ${model}`))],
    [1, 2, 3, 4].flatMap((run) => [`${run} tree`, `${run} line`]),
  );
  for (const { name, confusion } of models) {
    const own = rows.filter(({ model }) => model === name);
    const count = (actual, predicted) =>
      own.filter(({ label, prediction }) => label === actual && prediction === predicted).length;
    assert.deepEqual(classes.map((actual) => classes.map((one) => count(actual, one))), confusion);
  }
  await folder.result("e.yaml", "--out=first");
  assert.deepEqual(
    rows.filter(({ run }) => run === "1").map(({ run: _, ...others }) => others),
    csvRows(folder.read("first/predictions.csv")),
  );
  assert.ok(folder.read("all/report.html") === folder.read("first/report.html"));
});

Deno.test("all predictions and the report do not depend on the workers", async () => {
  using folder = twoModels();
  for (const workers of [1, 3]) {
    await folder.result("e.yaml", `--out=${workers}`, `--workers=${workers}`, "--all-predictions");
  }
  for (const name of ["predictions.csv", "report.html"]) {
    assert.ok(folder.read(`1/${name}`) === folder.read(`3/${name}`), name);
  }
});

for (const [flag, ...values] of [["--all-predictions"], ["--keep", "x"]]) {
  Deno.test(`${flag} needs --out, and the local engine`, async () => {
    using folder = twoModels();
    const args = ["run", "e.yaml", flag, ...values];
    assert.match(await folder.error(...args), RegExp(`${flag} .* only with --out`));
    assert.match(
      await folder.error(...args, "--out=out", "--engine=spark"),
      RegExp(`Spark engine does not support ${flag}`),
    );
  });
}

/** Crashes in the fourth run while the file `crash` is not empty. */
const CRASHING = `
  import { readFileSync } from "node:fs";
  import { defineStage, z } from "perspec";
  export default defineStage({
    name: "crashing", description: "", options: z.strictObject({}),
    fit(table, options, { seed }) {
      if (seed === 4 && readFileSync("crash", "utf8")) Deno.exit(9);
    },
    transform: (table) => table,
  });`;

Deno.test("a resumed run writes the predictions and curves of the earlier runs too", async () => {
  using folder = twoModels();
  folder.write("plugin.js", CRASHING);
  folder.write("crash", "yes");
  const args = [
    "run",
    "e.yaml",
    "--all-predictions",
    "--workers=1",
    "--set=plugins=[./plugin.js]",
    "--set=stages=[crashing, assemble: [x]]",
    "--set=evaluate={ holdout: { repeat: 5, seed: 1 } }",
  ];
  assert.equal((await folder.perspec(...args, "--out=out")).code, 1);
  folder.write("crash", "");
  assert.match((await folder.perspec(...args, "--out=out")).err, /Resuming: [1-6] fit/);
  await folder.output(...args, "--out=whole");
  for (const name of ["predictions.csv", "report.html"]) {
    assert.ok(folder.read(`out/${name}`) === folder.read(`whole/${name}`), name);
  }
});
