import assert from "node:assert/strict";
import * as fc from "fast-check";
import { seededRandom } from "@perspec/plugin";
import { toMatrix } from "@perspec/table";
import { ACTIVATIONS, weightCount } from "../mlp/state.ts";
import { assertClose, fit, randomSet } from "../testing/fixtures.ts";
import { lossAndGradient } from "../testing/reference.ts";

const part = fc.record({
  kind: fc.constantFrom("dense", "oneHot", "sparse"),
  width: fc.integer({ min: 1, max: 14 }),
  density: fc.constantFrom(0.01, 0.2, 0.3, 0.9),
  scaled: fc.boolean(),
});

const problems = fc.record({
  rows: fc.integer({ min: 1, max: 300 }),
  parts: fc.array(part, { minLength: 1, maxLength: 4 }),
  hidden: fc.array(fc.integer({ min: 1, max: 27 }), { maxLength: 3 }),
  classCount: fc.integer({ min: 2, max: 9 }),
  activation: fc.constantFrom(...ACTIVATIONS),
  seed: fc.nat(),
}).map(({ hidden, activation, ...shape }) => {
  const data = randomSet(shape);
  const layers = [data.features.width, ...hidden, shape.classCount];
  const random = seededRandom(shape.seed, "weights");
  const weights = Float64Array.from({ length: weightCount(layers) }, () => random() - 0.5);
  return { data, network: { layers, activation }, weights };
});

/** One step of gd, of size 1, moves the weights by the kernel's gradient. */
function byKernel({ data, network, weights }, options = {}) {
  const step = {
    solver: "gd",
    stepSize: 1,
    maxIter: 1,
    blockSize: 1,
    initialWeights: [...weights],
  };
  const { lossHistory, state } = fit(data, { ...network, ...step, ...options });
  return { loss: lossHistory[0], gradient: weights.map((w, i) => w - state.members[0][i]) };
}

function byReference({ data: { features, labels }, network, weights }) {
  const rowWeights = new Float64Array(labels.length).fill(1 / labels.length);
  return lossAndGradient(network, weights, { x: toMatrix(features), labels, rowWeights });
}

for (const [precision, tolerance] of [["f64", 1e-13], ["f32", 2e-5]]) {
  Deno.test(`the ${precision} kernel's loss and gradient are the reference's`, () => {
    const agree = (problem) => {
      const [actual, expected] = [byKernel(problem, { precision }), byReference(problem)];
      assertClose(
        [actual.loss, ...actual.gradient],
        [expected.loss, ...expected.gradient],
        tolerance,
      );
    };
    fc.assert(fc.property(problems, agree), { seed: 1, numRuns: 120 });
  });
}

Deno.test("the gradient is the loss's slope, with class weights, blocks and a penalty", () => {
  const agree = (problem, l2) => {
    const options = { l2, blockSize: 7, classWeights: { 0: 3 } };
    const random = seededRandom(0, "direction");
    const direction = problem.weights.map(() => random() - 0.5);
    const lossAt = (step) => {
      const weights = problem.weights.map((w, i) => w + step * direction[i]);
      return byKernel({ ...problem, weights }, options).loss;
    };
    const { gradient } = byKernel(problem, options);
    const slope = gradient.reduce((sum, g, i) => sum + g * direction[i], 0);
    assertClose([slope], [(lossAt(1e-7) - lossAt(-1e-7)) / 2e-7], 1e-6);
  };
  fc.assert(fc.property(problems, fc.constantFrom(0, 0.1), agree), { seed: 2, numRuns: 80 });
});

Deno.test("wide layers over many parts agree with the reference", () => {
  const parts = [{ kind: "dense", width: 37 }, { kind: "oneHot", width: 5 }];
  const data = randomSet({ rows: 701, parts, classCount: 3 });
  const network = { layers: [42, 70, 45, 3], activation: "relu" };
  const weights = fit(data, { ...network, maxIter: 0 }).state.members[0];
  const problem = { data, network, weights };
  assertClose(byKernel(problem).gradient, byReference(problem).gradient, 1e-13);
});

Deno.test("saturated units and far-off classes leave the loss exact and finite", () => {
  const data = randomSet({ rows: 50, parts: [{ kind: "dense", width: 1 }] });
  const weights = Float64Array.of(1e6, 0, 0, 5000, 0, 0);
  const network = { layers: [1, 1, 2], activation: "sigmoid" };
  const { values } = data.features.parts[0];
  const losses = Array.from(data.labels, (k, row) => values[row] < 0 ? Math.LN2 : k ? 0 : 5000);
  const expected = losses.reduce((a, b) => a + b) / 50;
  for (const precision of ["f64", "f32"]) {
    const { loss, gradient } = byKernel({ data, network, weights }, { precision });
    assertClose([loss / expected], [1], 1e-6);
    assert.ok(gradient.every(Number.isFinite));
  }
});
