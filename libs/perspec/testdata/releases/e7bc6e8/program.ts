// A program that uses the library. It runs in its own folder.
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import {
  booleanColumn,
  check,
  checkModel,
  checkStage,
  defineExperiment,
  denseColumn,
  loadModel,
  type Prediction,
  type Progress,
  type Result,
  run,
  type SavedModel,
  seededRandom,
  sparkRandom,
  sparseColumn,
  sparseRow,
  Table,
  train,
  UserError,
} from "perspec";
import { type LoadedModel, loadModel as loadInRuntime, type Row } from "perspec/runtime";
import plugins, { centre, dropLargest, meanDifference } from "./plugins.ts";

const print = (...values: unknown[]) => console.log(JSON.stringify(values));

const random = seededRandom(1, "rows");
const data = Array.from({ length: 50 }, () => {
  const [a, b] = [random(), random()];
  return { a, b, label: a + b / 2 + random() / 2 > 1 };
});
const experiment = defineExperiment({
  data,
  plugins: [centre],
  stages: [{ centre: { columns: ["a"] } }, { assemble: { columns: ["a", "b"] } }],
  models: { net: { mlp: { layers: ["auto", 2, "auto"], maxIter: 5 } }, bayes: { naiveBayes: { modelType: "gaussian" } } },
  evaluate: { holdout: { repeat: 3, seed: 4 } },
  metrics: ["logLoss"],
});
print((await check(experiment)).warnings.map(({ code }) => code));

let last: Progress | undefined;
const result: Result = await run(experiment, {
  workers: 1,
  signal: new AbortController().signal,
  onProgress: (progress) => last = progress,
});
print(last, result.best, result.models.map(({ name, summary }) => [name, summary.logLoss.mean]));

const trained: SavedModel = await train(experiment, { model: "net" });
const folder = mkdtempSync(join(tmpdir(), "perspec-"));
await trained.save(join(folder, "m.json"));
const loaded = await loadModel(join(folder, "m.json"), { plugins });
rmSync(folder, { recursive: true });
const answer: Prediction = loaded.predict({ a: 0.5, b: 0.9 });
print(answer, loaded.classes, loaded.inputs.map(({ name, type }) => [name, type]));
print(Object.entries(loaded.weights).map(([name, { shape }]) => [name, shape]));

const own = await loadModel("outputs/plugins.model.json", { plugins });
print(own.threshold, own.weights.direction.get(0, 0), own.predict({ a: 9, town: "León" }));

const inRuntime: LoadedModel = await loadInRuntime(readFileSync("outputs/built-ins.model.json"));
const row: Row = { joined: "1/13/95", town: "Oslo", a: 4, note: "très bon" };
const { label, probabilities, warnings } = inRuntime.predict(row);
print(label, probabilities, warnings?.map(({ code }) => code));

for (const repeat of [-1, 2]) {
  await check({ ...experiment, stages: [{ centre: { columns: ["a"], repeat } }, { assemble: { columns: "all" } }] }).catch((error) =>
    print(error instanceof UserError && error.problems.map(({ message }) => message))
  );
}
await train({ data, plugins, stages: [{ assemble: { columns: "all" } }], model: { withTree: { maxDepth: 10 } } }).catch(
  ({ problems: [{ place, location }] }: UserError) => print(place, location),
);

const sparse = sparseColumn([{ indices: [2], values: [5] }, { indices: [], values: [] }], 3);
const table = Table.of([["s", sparse], ["d", denseColumn([[1], [2]])], ["ok", booleanColumn([true, null])]]);
print(sparseRow(sparse, 0), table.names.map((name) => table.take([1]).cell(0, name)), sparkRandom(3)(), sparkRandom(3, 2)());

checkStage(centre, [{ rows: [{ x: 1 }, { x: 3 }], labels: [0, 1], options: { columns: ["x"] }, expected: [{ x: -2 }, { x: 0 }] }]);
checkStage(dropLargest, [{ rows: [{ b: 1 }, { b: 3 }, { b: 2 }] }]);
checkModel(meanDifference, [{ features: [[-1], [-2], [1], [2]], labels: [0, 0, 1, 1], minAccuracy: 1 }]);
print("The plugins pass the conformance checks.");
