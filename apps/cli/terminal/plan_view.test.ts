import assert from "node:assert/strict";
import { fakeScreen } from "../testing/terminal.ts";
import { labelView, planView } from "./plan_view.ts";

const ASSEMBLE = {
  name: "assemble",
  options: { columns: ["age", "town"], as: "features" },
  reads: ["age", "town"],
  makes: [{ name: "features", type: "vector", width: 4 }],
  removes: [],
  leftOut: ["id"],
};

const pipeline = (name, model, more) => (
  { name, stages: [ASSEMBLE], model, features: "features", ...more }
);

Deno.test("the plan lists shared stages once, each model, and the evaluation", () => {
  using _ = fakeScreen();
  const plan = {
    prepare: [],
    pipelines: [
      pipeline("net", { name: "mlp", options: { maxIter: 5 } }, { layers: [null, 3, 2] }),
      pipeline("bayes", { name: "naiveBayes", options: {} }),
    ],
    loop: { name: "kfold", options: { k: 5 }, runs: 5 },
    metrics: [{ key: "accuracy" }, { key: "f1" }],
    threshold: 0.3,
  };
  assert.deepEqual(planView(plan).filter(Boolean), [
    "Model net",
    "  1. assemble { as: features }",
    "       reads age, town",
    "       makes features: vector(4)",
    "       leaves out id",
    "  2. mlp { maxIter: 5 }",
    "       reads features",
    "       layers auto-3-2",
    "Model bayes",
    "  The same stages, then",
    "  2. naiveBayes",
    "       reads features",
    "Evaluation: 5 runs",
    "  kfold { k: 5 }",
    "  threshold 0.3",
    "  accuracy, f1",
  ]);
});

Deno.test("the positive class is marked only among two", () => {
  using _ = fakeScreen();
  const classLine = (classes) => labelView({ label: { column: "y", classes, positive: 1 } }).at(-1);
  assert.equal(classLine(["no", "yes"]), "  no, yes (positive)");
  assert.equal(classLine([0, 1, 2]), "  0, 1, 2");
});
