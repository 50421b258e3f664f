import assert from "node:assert/strict";
import * as fc from "fast-check";
import {
  assertClose,
  byKernel,
  byReference,
  fit,
  randomSet,
  randomWeights,
} from "@perspec/neural/testing";
import { seededRandom } from "@perspec/random";
import { ACTIVATIONS } from "./kernel.ts";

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
  const weights = randomWeights(layers, shape.seed);
  return { data, network: { layers, activation }, weights };
});

for (const [precision, tolerance] of [["f64", 1e-13], ["f32", 2e-5]]) {
  Deno.test(`the ${precision} kernel's loss and gradient are the reference's`, async () => {
    const agree = ({ data, network, weights }) => {
      const actual = byKernel(data, network, weights, { precision });
      const expected = byReference(data, network, weights);
      assertClose(
        [actual.loss, ...actual.gradient],
        [expected.loss, ...expected.gradient],
        tolerance,
      );
    };
    await fc.assert(fc.property(problems, agree), { seed: 1, numRuns: 120 });
  });
}

Deno.test("the gradient is the loss's slope, with class weights, blocks and a penalty", async () => {
  const agree = ({ data, network, weights }, l2) => {
    const options = { l2, blockSize: 7, classWeights: { 0: 3 } };
    const random = seededRandom(0, "direction");
    const direction = weights.map(() => random() - 0.5);
    const lossAt = (step) => {
      const moved = weights.map((w, i) => w + step * direction[i]);
      return byKernel(data, network, moved, options).loss;
    };
    const { gradient } = byKernel(data, network, weights, options);
    const slope = gradient.reduce((sum, g, i) => sum + g * direction[i], 0);
    assertClose([slope], [(lossAt(1e-7) - lossAt(-1e-7)) / 2e-7], 1e-6);
  };
  await fc.assert(fc.property(problems, fc.constantFrom(0, 0.1), agree), { seed: 2, numRuns: 80 });
});

Deno.test("wide layers over many parts agree with the reference", () => {
  const parts = [{ kind: "dense", width: 37 }, { kind: "oneHot", width: 5 }];
  const data = randomSet({ rows: 701, parts, classCount: 3 });
  const network = { layers: [42, 70, 45, 3], activation: "relu" };
  const weights = fit(data, { ...network, maxIter: 0 }).state.members[0];
  assertClose(
    byKernel(data, network, weights).gradient,
    byReference(data, network, weights).gradient,
    1e-13,
  );
});

Deno.test("more rows than are packed at a time agree with the reference", () => {
  const parts = [{ kind: "dense", width: 3 }, { kind: "oneHot", width: 2 }];
  const data = randomSet({ rows: 70_001, parts });
  const network = { layers: [5, 2], activation: "sigmoid" };
  const weights = randomWeights(network.layers);
  assertClose(
    byKernel(data, network, weights, { classWeights: { 0: 3 } }).gradient,
    byReference(data, network, weights, (row) => data.labels[row] === 0 ? 3 : 1).gradient,
    1e-12,
  );
});

Deno.test("a dense part with too few numbers is an error", () => {
  const data = randomSet({ rows: 50, parts: [{ kind: "dense", width: 2 }] });
  data.features.parts[0].values = data.features.parts[0].values.slice(1);
  assert.throws(() => fit(data, { layers: [2, 2] }), /too few for its rows/);
});

Deno.test("saturated units and far-off classes leave the loss exact and finite", () => {
  const data = randomSet({ rows: 50, parts: [{ kind: "dense", width: 1 }] });
  const weights = Float64Array.of(1e6, 0, 0, 5000, 0, 0);
  const network = { layers: [1, 1, 2], activation: "sigmoid" };
  const { values } = data.features.parts[0];
  const losses = Array.from(data.labels, (k, row) => values[row] < 0 ? Math.LN2 : k ? 0 : 5000);
  const expected = losses.reduce((a, b) => a + b) / 50;
  for (const precision of ["f64", "f32"]) {
    const { loss, gradient } = byKernel(data, network, weights, { precision });
    assertClose([loss / expected], [1], 1e-6);
    assert.ok(gradient.every(Number.isFinite));
  }
});
