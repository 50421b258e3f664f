import assert from "node:assert/strict";
import { checkContext } from "@perspec/plugin";
import { accuracy, assertClose, byReference, fit, randomSet } from "../testing/fixtures.ts";
import { mlp } from "./mlp.ts";

const data = randomSet({ rows: 200, parts: [{ kind: "dense", width: 2 }], label: ([x]) => x > 0 });

function check(options, classes, saved) {
  const context = checkContext({ savedModel: () => ({ name: "mlp", ...saved }) });
  return mlp.check({ features: { width: 2 }, classes }, mlp.options.parse(options), context);
}

Deno.test("in a wider last layer, output i is trained for label i", () => {
  const network = { layers: [2, 3, 6], activation: "sigmoid" };
  const options = { ...network, maxIter: 30, blockSize: 1 };
  const { state, lossHistory } = fit({ ...data, classes: [1, 4] }, options);
  const labels = data.labels.map((k) => [1, 4][k]);
  const { loss } = byReference({ ...data, labels }, network, state.members[0]);
  assertClose([lossHistory.at(-1)], [loss], 1e-12);
  assert.equal(accuracy(state, data), 1);

  const { classOutputs: _, ...allOutputs } = state;
  const all = mlp.predict(data.features, allOutputs).probabilities;
  const { probabilities } = mlp.predict(data.features, state);
  assertClose(probabilities.slice(0, 2), [all[1], all[4]].map((p) => p / (all[1] + all[4])), 1e-14);
});

Deno.test("a wider last layer needs an output for every label", () => {
  assert.deepEqual(check({ layers: [2, 5] }, [0, 4]).layers, [2, 5]);
  assert.throws(() => check({ layers: [2, 4] }, [0, 4]), /stand for label i, write 5/);
  for (const classes of [["a", "b"], [-1, 1], [0.5, 1], [false, true]]) {
    assert.throws(() => check({ layers: [2, 4] }, classes), /whole numbers/);
  }
});

Deno.test("training goes on from a saved model, whatever the order of its classes", () => {
  const { state, lossHistory } = fit(data, { layers: [2, 3, 2], activation: "tanh", maxIter: 4 });
  const saved = { state, classes: ["no", "yes"] };
  const swapped = { ...data, labels: data.labels.map((k) => 1 - k) };
  for (const [rows, classes] of [[data, ["no", "yes"]], [swapped, ["yes", "no"]]]) {
    const { options } = check({ initialWeights: "m.json", maxIter: 0 }, classes, saved);
    assertClose(fit(rows, options).lossHistory, lossHistory.slice(-1), 1e-14);
  }
});

Deno.test("a saved model that does not fit is an error at initialWeights", () => {
  const { state } = fit(data, { layers: [2, 3, 2], maxIter: 0 });
  const classes = [0, 1];
  for (
    const [options, saved, pattern] of [
      [{}, { name: "perceptron" }, /holds the model "perceptron"/],
      [{ layers: ["auto", 4, "auto"] }, {}, /its layers are 2-3-2, but these are 2-4-2/],
      [{}, { classes: ["a", "b"] }, /its classes are "a", "b"/],
      [
        {},
        { state: { ...state, members: [...state.members, ...state.members] } },
        /not one network/,
      ],
    ]
  ) {
    assert.throws(
      () => check({ ...options, initialWeights: "m.json" }, classes, { state, classes, ...saved }),
      ({ problems: [{ message, option }] }) =>
        pattern.test(message) && option[0] === "initialWeights",
    );
  }
});

Deno.test("the weights are views of the state", () => {
  const { state } = fit(data, { layers: [2, 3, 2], maxIter: 0 });
  const views = mlp.weights(state);
  assert.deepEqual(Object.values(views).map(({ shape }) => shape), [[2, 3], [3], [3, 2], [2]]);
  assert.equal(views["layer2.weights"].data, state.members[0]);
  assert.equal(views["layer2.weights"].get(2, 1), state.members[0][9 + 2 * 2 + 1]);
  assert.equal(views["layer1.biases"].get(1), state.members[0][7]);
});
