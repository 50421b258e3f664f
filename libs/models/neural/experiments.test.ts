/** The network in whole experiments. */
import assert from "node:assert/strict";
import { check, loadModel, run, train } from "perspec";
import {
  assertClose,
  csvOf,
  golden,
  readExperiment,
  scratch,
  spec,
  userError,
} from "@perspec/api/testing";

const lossHistory = ({ models }) => models[0].runs[0].lossHistory;

Deno.test("the ndarray backend gives Spark's loss history, on a worker too", async () => {
  const iris = readExperiment(spec("multiclass"));
  iris.model.mlp.backend = "ndarray";
  assertClose(lossHistory(await run(iris, { workers: 1 })), golden("multiclass").lossHistory, 1e-8);
});

Deno.test("a network with a wider last layer is saved, and training goes on from it", async () => {
  using folder = scratch({ "d.csv": csvOf("x,y", 40, (i) => [i / 20 - 1, i < 20 ? 0 : 4]) });
  const experiment = (options = "") =>
    folder.write(
      "e.yaml",
      "data: d.csv\nlabel: y\nstages: [{ assemble: all }]\nevaluate: { testFile: d.csv }\n" +
        `model: { mlp: { layers: [1, 3, 5], maxIter: 10, ${options} } }\n`,
    );
  await (await train(experiment())).save(folder.file("m.json"));
  const model = await loadModel(folder.file("m.json"));
  assert.deepEqual([-1, 0.95].map((x) => model.predict({ x }).label), [0, 4]);

  const before = lossHistory(await run(experiment()));
  const after = lossHistory(await run(experiment("initialWeights: m.json")));
  assert.equal(after[0], before.at(-1));
  assert.match(await userError(check(experiment("initialWeights: none.json"))), /none\.json/);
});
