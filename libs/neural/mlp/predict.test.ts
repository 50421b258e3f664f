import assert from "node:assert/strict";
import { denseRow, toMatrix } from "@perspec/table";
import { assertClose, denseSet, fit, randomSet, randomWeights } from "../testing/fixtures.ts";
import { forward } from "../testing/reference.ts";
import { mlp } from "./mlp.ts";
import { ACTIVATIONS } from "./state.ts";

const parts = [
  { kind: "sparse", width: 400, density: 0.4 },
  { kind: "oneHot", width: 3, scaled: true },
  { kind: "dense", width: 2 },
];
const data = randomSet({ rows: 150, parts, classCount: 3 });
const { features } = data;
const layers = [405, 7, 5, 3];

for (const activation of ACTIVATIONS) {
  Deno.test(`${activation}: probabilities are the mean of the reference's for each member`, () => {
    const members = [randomWeights(layers, 1), randomWeights(layers, 2)];
    const state = { layers, activation, members };
    const [a, b] = members.map((weights) =>
      forward(state, weights, toMatrix(features)).at(-1).data
    );
    assertClose(mlp.predict(features, state).probabilities, a.map((p, i) => (p + b[i]) / 2), 1e-13);
  });
}

Deno.test("a row gets the same bits alone and dense as it does in a sparse batch", () => {
  const { state } = fit(data, { layers, maxIter: 3, encoding: "robust" });
  const { probabilities } = mlp.predict(features, state);
  for (const row of [0, 77, 149]) {
    const alone = denseSet([[...denseRow(features, row)]], [0]).features;
    assert.deepEqual(
      mlp.predict(alone, state).probabilities,
      probabilities.slice(3 * row, 3 * row + 3),
    );
  }
});

Deno.test("an ensemble's members are the networks of successive seeds", () => {
  const options = { layers, solver: "adam", epochs: 2, dropout: 0.1, earlyStopping: true };
  assert.deepEqual(
    fit(data, { ...options, seed: 4, ensemble: 2 }).state.members,
    [4, 5].map((seed) => fit(data, { ...options, seed }).state.members[0]),
  );
});

Deno.test("models that are loaded in turn, large and small, keep their answers", () => {
  const states = [8, 2500, 9, 2600].map((units) => {
    const layers = [405, units, 3];
    return { layers, activation: "tanh", members: Array(5).fill(randomWeights(layers)) };
  });
  const row = denseSet([[...denseRow(features, 0)]], [0]).features;
  for (const state of [...states, ...states]) {
    const expected = forward(state, state.members[0], toMatrix(row)).at(-1).data;
    assertClose(mlp.predict(row, state).probabilities, expected, 1e-12);
  }
});
