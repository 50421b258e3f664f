import * as fc from "fast-check";
import { mlp } from "../mlp/mlp.ts";
import {
  assertClose,
  biasFlags,
  byKernel,
  byReference,
  denseSet,
  fit,
  randomSet,
  randomWeights,
} from "../testing/fixtures.ts";

const network = { layers: [5, 4, 3], activation: "sigmoid" };
const weights = randomWeights(network.layers);
const parts = [{ kind: "dense", width: 2 }, { kind: "oneHot", width: 3 }];

function assertSame(actual, expected) {
  assertClose([actual.loss, ...actual.gradient], [expected.loss, ...expected.gradient], 1e-13);
}

Deno.test("the loss is the mean over each partition's blocks of the block's mean", async () => {
  const agrees = (partitions, blockSize) => {
    const rows = partitions.reduce((a, b) => a + b);
    fc.pre(rows > 0);
    const data = { ...randomSet({ rows, parts, classCount: 3 }), partitions };
    const blockOfRow = partitions.flatMap((size, partition) =>
      Array.from({ length: size }, (_, i) => `${partition} ${Math.floor(i / blockSize)}`)
    );
    const weigh = (row) => 1 / blockOfRow.filter((block) => block === blockOfRow[row]).length;
    assertSame(
      byKernel(data, network, weights, { blockSize }),
      byReference(data, network, weights, weigh),
    );
  };
  const partitions = fc.array(fc.nat(90), { minLength: 1, maxLength: 4 });
  await fc.assert(fc.property(partitions, fc.integer({ min: 1, max: 100 }), agrees), { seed: 1 });
});

Deno.test("class weights are given by label, and a class that is left out counts 1", () => {
  const data = { ...randomSet({ rows: 80, parts, classCount: 3 }), classes: ["no", -1, true] };
  assertSame(
    byKernel(data, network, weights, { classWeights: { "-1": 5, true: 0.5 } }),
    byReference(data, network, weights, (row) => [1, 5, 0.5][data.labels[row]]),
  );
});

Deno.test("balanced weights make the loss the mean of the classes that are there", () => {
  const label = (_, random) => random() < 0.1 ? 2 : 0;
  const data = randomSet({ rows: 80, parts, classCount: 3, label });
  const [a, b] = [0, 2].map((k) =>
    byReference(data, network, weights, (row) => Number(data.labels[row] === k))
  );
  assertSame(byKernel(data, network, weights, { classWeights: "balanced" }), {
    loss: (a.loss + b.loss) / 2,
    gradient: a.gradient.map((g, i) => (g + b.gradient[i]) / 2),
  });
});

Deno.test("without informative features, a network predicts the classes' weighted shares", () => {
  const data = denseSet(Array(10).fill([0]), [0, 0, 0, 0, 0, 0, 0, 0, 1, 1]);
  for (const [classWeights, share] of [[undefined, 0.2], ["balanced", 0.5], [{ 1: 12 }, 0.75]]) {
    const { state } = fit(data, { layers: [1, 2], classWeights });
    assertClose([mlp.predict(data.features, state).probabilities[1]], [share], 1e-5);
  }
});

Deno.test("l2 adds half the squared weights, without the biases, to the mean loss", () => {
  const data = randomSet({ rows: 80, parts, classCount: 3 });
  const isBias = biasFlags(network.layers);
  const penalised = weights.map((w, i) => isBias[i] ? 0 : w);
  const { loss, gradient } = byReference(data, network, weights);
  assertSame(byKernel(data, network, weights, { l2: 0.3 }), {
    loss: loss + 0.15 * Math.hypot(...penalised) ** 2,
    gradient: gradient.map((g, i) => g + 0.3 * penalised[i]),
  });
});
