// A program that uses the library. It runs in its own folder.
import {
  check,
  checkStage,
  defineExperiment,
  type Label,
  loadModel,
  type Plugin,
  type Prediction,
  type Problem,
  type Progress,
  type Result,
  run,
  type SavedModel,
  train,
  UserError,
} from "perspec";
import plugins, { letters, share } from "./plugins.ts";

const print = (...values: unknown[]) => console.log(JSON.stringify(values));

const experiment = defineExperiment({
  data: Array.from({ length: 40 }, (_, i) => ({ a: i * 7 % 13, label: i * 7 % 13 + i % 5 > 8 })),
  plugins: [share],
  stages: [{ share: { columns: ["a"] } }, { assemble: { columns: ["a"] } }],
  models: { net: { mlp: { layers: ["auto", 2, "auto"], maxIter: 5 } }, line: "perceptron" },
  evaluate: { holdout: { repeat: 3, seed: 4 } },
});
let last: Progress | undefined;
const result: Result = await run(experiment, { workers: 1, onProgress: (progress) => last = progress });
print(last, result.models.map(({ name, summary }) => [name, summary.accuracy.mean]));

const trained: SavedModel = await train(experiment, { model: "net" });
const answer: Prediction = trained.predict({ a: 9 });
const classes: readonly Label[] = trained.classes;
print(answer, classes, trained.inputs.map(({ name, type }) => [name, type]));

const all: readonly Plugin[] = plugins;
print((await loadModel("outputs/plugins.model.json", { plugins: all })).predict({ a: 3, town: "León" }));

const limited = (limit: number) => defineExperiment({
  data: "rows.pipes",
  label: "y",
  plugins,
  stages: [{ letters: { column: "town", limit } }, { assemble: { columns: ["letters"] } }],
  model: "nearestRow",
});
print((await check(limited(20))).warnings.some(({ code }) => code === "letters-checked"));
await check(limited(0)).catch(({ problems: [{ message, hint }] }: UserError) => print(message, hint));
await train(limited(6)).catch((error) => {
  const [{ place }]: readonly Problem[] = error.problems;
  print(error instanceof UserError, place?.line);
});

checkStage(share, [{ rows: [{ x: 1 }, { x: 4 }], options: { columns: ["x"] }, expected: [{ x: 0.25 }, { x: 1 }] }]);
checkStage(letters, [{ rows: [{ t: "ab" }, { t: null }], options: { column: "t" } }]);
print("The plugins pass the conformance checks.");
