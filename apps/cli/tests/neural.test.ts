import assert from "node:assert/strict";
import { kernelDescription } from "@perspec/neural/native";
import { assertClose, csvOf, csvRows, Folder, golden, spec } from "../testing/command.ts";

const firstRun = ({ models }) => models[0].runs[0];

Deno.test("sparkVersion 2 gives the rows, accuracy and probabilities of Spark 2.4.8", async () => {
  using folder = new Folder();
  const spark = golden("multiclass-spark-2");
  const run = firstRun(await folder.result(spec("multiclass-spark-2"), "--out=out"));
  assert.deepEqual([run.trainRows, run.testRows, run.metrics.accuracy], [99, 51, spark.accuracy]);
  const rows = new Map(csvRows(folder.read("out/predictions.csv")).map((row) => [+row.row, row]));
  spark.testProbabilities.forEach((expected, i) => {
    const row = rows.get(spark.testRowNumbers[i]);
    assertClose([0, 1, 2].map((k) => +row[`probability_${k}`]), expected, 1e-9);
  });
});

Deno.test("the ndarray backend gives Spark's loss history, on a worker too", async () => {
  using folder = new Folder();
  const result = await folder.result(
    spec("multiclass"),
    "--set=model.mlp.backend=ndarray",
    "--workers=1",
  );
  assertClose(firstRun(result).lossHistory, golden("multiclass").lossHistory, 1e-8);
});

Deno.test("a network with a wider last layer is saved, and training goes on from it", async () => {
  using folder = new Folder({
    "d.csv": csvOf("x,y", 40, (i) => `${i / 20 - 1},${i < 20 ? 0 : 4}`),
    "e.yaml":
      "data: d.csv\nlabel: y\nstages: [{ assemble: all }]\nevaluate: { testFile: d.csv }\n" +
      "model: { mlp: { layers: [1, 3, 5], maxIter: 10 } }\n",
  });
  await folder.output("train", "e.yaml", "--out=m.json");
  const predicted = csvRows(await folder.output("predict", "m.json", "d.csv"));
  assert.deepEqual([predicted[0].prediction, predicted[39].prediction], ["0", "4"]);

  const before = firstRun(await folder.result("e.yaml"));
  const after = firstRun(await folder.result("e.yaml", "--set=model.mlp.initialWeights=m.json"));
  assert.equal(after.lossHistory[0], before.lossHistory.at(-1));
  assert.match(
    await folder.error("check", "e.yaml", "--set=model.mlp.initialWeights=none.json"),
    /none\.json/,
  );
});

Deno.test("rocAuc ranks rows whose probabilities round to 1, whichever class is positive", async () => {
  using folder = new Folder({
    "train.csv": "x,y\n-1,no\n-0.5,no\n-0.2,no\n0.2,yes\n0.5,yes\n1,yes\n",
    "test.csv": "x,y\n-0.5,no\n0.6,no\n0.8,yes\n1,yes\n",
    "e.yaml": "data: train.csv\nstages: [{ assemble: all }]\nmetrics: [rocAuc]\n" +
      "model: { mlp: { layers: [auto, auto] } }\nevaluate: { testFile: test.csv }\n",
  });
  for (const positive of ["yes", "no"]) {
    const result = await folder.result(
      "e.yaml",
      `--set=label={ column: y, positive: ${positive} }`,
    );
    assert.equal(firstRun(result).metrics.rocAuc, 1);
  }
});

const PROBE = `
import { kernelDescription } from "${import.meta.resolve("@perspec/neural/native")}";
import { defineMetric, z } from "perspec";
import { isMainThread } from "node:worker_threads";
let opens = "allowed";
try { Deno.dlopen("libm.so.6", {}); } catch (error) { opens = error.name; }
Deno.writeTextFileSync("threads.txt", [isMainThread, opens, kernelDescription()] + "\\n", { append: true });
export default defineMetric({ name: "probe", description: "", options: z.object({}), better: "higher", score: () => 0 });
`;

Deno.test("every thread trains natively, and on none can a plugin load native code", async () => {
  using folder = new Folder({ "probe.js": PROBE });
  await folder.result(
    spec("multiclass"),
    `--set=plugins=[${folder.path}/probe.js]`,
    "--set=evaluate.holdout.repeat=4",
    "--workers=2",
  );
  const threads = new Set(folder.read("threads.txt").trim().split("\n"));
  assert.deepEqual(
    threads,
    new Set([true, false].map((isMain) => `${isMain},NotCapable,${kernelDescription()}`)),
  );
});

Deno.test("PERSPEC_KERNEL=wasm forces the fallback, which gives the same result", async () => {
  using folder = new Folder();
  const withWasm = (...args) => {
    const { stdout } = new Deno.Command(Deno.execPath(), {
      args: ["task", "--quiet", "perspec", ...args],
      env: { PERSPEC_KERNEL: "wasm" },
    }).outputSync();
    return new TextDecoder().decode(stdout);
  };
  assert.match(withWasm("check", spec("multiclass")), /WebAssembly SIMD/);
  assert.deepEqual(
    JSON.parse(withWasm("run", spec("multiclass"), "--json")),
    await folder.result(spec("multiclass")),
  );
});

Deno.test("initialWeights takes a model file whose name looks like a number", async () => {
  using folder = new Folder({
    "d.csv": csvOf("x,y", 40, (i) => `${i / 20 - 1},${i < 20 ? 0 : 1}`),
    "e.yaml": "data: d.csv\nlabel: y\nstages: [{ assemble: all }]\n" +
      "model: { mlp: { layers: [1, 3, 2], maxIter: 10 } }\n",
  });
  await folder.output("train", "e.yaml", "--out=123");
  assert.match(
    await folder.output("check", "e.yaml", "--set=model.mlp.initialWeights=123"),
    /starts from the weights in "123"/,
  );
});
