import assert from "node:assert/strict";
import * as fc from "fast-check";
import { groupRows } from "@perspec/compute/network";
import { seededRandom, shuffle } from "@perspec/random";
import { rowRange } from "@perspec/table";
import { ACTIVATIONS } from "../mlp/state.ts";
import {
  assertClose,
  biasFlags,
  byReference,
  denseSet,
  fit,
  randomSet,
  randomWeights,
} from "../testing/fixtures.ts";

/** Rows that have only dense and one-hot parts are held in groups. */
function packedOrder({ features }) {
  const rows = rowRange(0, features.rows);
  const sparseEntries = Number(features.parts.some((part) => part.kind === "sparse"));
  return groupRows({ features, rows, sparseEntries })?.rows ?? rows;
}

/** AdamW as its papers state it. Only the order of the rows is taken from the real one. */
function textbookAdam(data, options, isUpdated = () => true) {
  const { layers, epochs, batchSize, stepSize, schedule, classWeights = {} } = options;
  const { beta1 = 0.9, beta2 = 0.999, l2 = 0, weightDecay = 0 } = options;
  const weights = Float64Array.from(options.initialWeights);
  const [means, squares] = [weights.map(() => 0), weights.map(() => 0)];
  const isBias = biasFlags(layers);
  const order = [...packedOrder(data)];
  const weigh = (row) => classWeights[data.labels[row]] ?? 1;
  const meanWeight = (rows) => rows.reduce((sum, row) => sum + weigh(row), 0) / rows.length;
  const random = seededRandom(options.seed, "adam");
  const steps = epochs * Math.ceil(order.length / batchSize);
  const lossHistory = [];
  for (let step = 0; step < steps;) {
    shuffle(order, random);
    let epochLoss = 0;
    for (let first = 0; first < order.length; first += batchSize) {
      random(); // The step's dropout seed.
      const batch = order.slice(first, first + batchSize);
      const scale = meanWeight(batch) / meanWeight(order);
      const inBatch = (row) => batch.includes(row) ? weigh(row) : 0;
      const { loss, gradient } = byReference(data, options, weights, inBatch);
      epochLoss += scale * loss * batch.length / order.length;
      const share = schedule === "cosine" ? Math.cos(Math.PI / 2 * step / steps) ** 2 : 1;
      step++;
      weights.forEach((w, i) => {
        if (!isUpdated(i, gradient[i])) return;
        const g = scale * gradient[i] + (isBias[i] ? 0 : l2 * w);
        means[i] = beta1 * means[i] + (1 - beta1) * g;
        squares[i] = beta2 * squares[i] + (1 - beta2) * g * g;
        const size = Math.sqrt(squares[i] / (1 - beta2 ** step)) + 1e-8;
        const move = means[i] / (1 - beta1 ** step) / size + (isBias[i] ? 0 : weightDecay * w);
        weights[i] -= stepSize * share * move;
      });
    }
    const penalty = weights.reduce((sum, w, i) => sum + (isBias[i] ? 0 : l2 / 2 * w * w), 0);
    lossHistory.push(epochLoss + penalty);
  }
  return { weights, lossHistory };
}

function assertTextbookAdam(data, given, tolerance, isUpdated) {
  const initialWeights = [...randomWeights(given.layers)];
  const options = { solver: "adam", stepSize: 0.01, seed: 5, initialWeights, ...given };
  const expected = textbookAdam(data, options, isUpdated);
  const { state, lossHistory, stop } = fit(data, options);
  assertClose(state.members[0], expected.weights, tolerance);
  assertClose(lossHistory, expected.lossHistory, tolerance);
  assert.equal(stop, "epochs");
}

const MIXED = [
  { kind: "dense", width: 3 },
  { kind: "oneHot", width: 3 },
  { kind: "sparse", width: 4, density: 0.25 },
];

Deno.test("adam takes the textbook's steps, with every option and any batch size", async () => {
  const options = fc.record({
    activation: fc.constantFrom(...ACTIVATIONS),
    batchSize: fc.constantFrom(7, 33, 64, 70, 1000),
    schedule: fc.constantFrom("constant", "cosine"),
    beta1: fc.constantFrom(0, 0.9),
    beta2: fc.constantFrom(0.95, 0.999),
    l2: fc.constantFrom(0, 0.05),
    weightDecay: fc.constantFrom(0, 0.5),
    classWeights: fc.constantFrom(undefined, { 1: 4 }),
  });
  const hiddens = fc.array(fc.integer({ min: 1, max: 11 }), { maxLength: 2 });
  const agrees = (options, hidden, classCount, partCount) => {
    const data = randomSet({ rows: 90, parts: MIXED.slice(0, partCount), classCount });
    const layers = [data.features.width, ...hidden, classCount];
    assertTextbookAdam(data, { ...options, layers, epochs: 2 }, 1e-9);
  };
  await fc.assert(
    fc.property(options, hiddens, fc.constantFrom(2, 3, 7), fc.constantFrom(1, 2, 3), agrees),
    { seed: 1, numRuns: 40 },
  );
});

for (const [precision, tolerance] of [["f64", 1e-9], ["f32", 1e-4]]) {
  Deno.test(`${precision} adam takes the textbook's steps when a batch is cut into parts`, () => {
    const data = randomSet({ rows: 300, parts: MIXED, classCount: 3 });
    const network = { layers: [10, 70, 50, 3], activation: "tanh", precision };
    assertTextbookAdam(data, { ...network, epochs: 2, batchSize: 256, l2: 0.01 }, tolerance);
  });
}

Deno.test("with thousands of sparse inputs, a step moves only those that its batch has", () => {
  const data = randomSet({ rows: 60, parts: [{ kind: "sparse", width: 4000, density: 0.02 }] });
  const layers = [4000, 2, 2];
  // Inputs that no row has are left out of training, and so out of the penalty.
  const seen = new Set(data.features.parts[0].indices);
  const initialWeights = [...randomWeights(layers)]
    .map((w, i) => i >= 4000 * 2 || seen.has(i >> 1) ? w : 0);
  const options = {
    layers,
    initialWeights,
    activation: "tanh",
    epochs: 2,
    batchSize: 25,
    l2: 0.01,
  };
  assertTextbookAdam(data, options, 1e-9, (i, slope) => i >= 4000 * 2 || slope !== 0);
});

for (const activation of ACTIVATIONS) {
  Deno.test(`dropout drops units, scales up the rest, and has their gradient: ${activation}`, () => {
    // One row and one step, so that the units whose weights moved are those that stayed.
    const data = { ...denseSet([[0.7]], [1]), classes: [0, 1] };
    const units = 400;
    const network = { layers: [1, units, 2], activation };
    const start = randomWeights(network.layers).map((w, i) => i < 2 * units ? w + 0.6 : w / 50);
    // So small a gradient is far below adam's epsilon, which makes the step proportional to it.
    const options = { ...network, solver: "adam", epochs: 1, dropout: 0.25, stepSize: 1 };
    const tiny = start.map((w, i) => i < 2 * units ? w : w * 1e-8);
    for (const weights of [start, tiny]) {
      const { state, lossHistory } = fit(data, { ...options, initialWeights: [...weights] });
      const stayed = (unit) => state.members[0][unit] !== weights[unit];
      const count = Array.from({ length: units }, (_, unit) => unit).filter(stayed).length;
      assert.ok(Math.abs(count - 300) < 4 * Math.sqrt(400 * 0.25 * 0.75), `${count} stayed`);

      const thinned = weights.map((w, i) =>
        i < 2 * units || i >= 4 * units ? w : stayed((i - 2 * units) >> 1) ? w / 0.75 : 0
      );
      const { loss, gradient } = byReference(data, network, thinned);
      assertClose(lossHistory, [loss], 1e-13);
      const moved = weights.map((w, i) => w - gradient[i] / (Math.abs(gradient[i]) + 1e-8));
      assertClose(state.members[0].slice(0, 2 * units), moved.slice(0, 2 * units), 1e-9);
    }
  });
}

for (const precision of ["f64", "f32"]) {
  Deno.test(`${precision} dropout draws anew for each row and each epoch`, () => {
    // A row's loss is ln 2 if the only hidden unit is dropped, and next to 0 if it is not.
    const rows = 4000;
    const data = { ...denseSet(Array(rows).fill([1]), Array(rows).fill(1)), classes: [0, 1] };
    const { lossHistory } = fit(data, {
      ...{ layers: [1, 1, 2], activation: "relu", initialWeights: [1, 0, 0, 30, 0, 0] },
      ...{ solver: "adam", stepSize: 1e-12, epochs: 6, batchSize: rows, dropout: 0.3, precision },
    });
    const shares = lossHistory.map((loss) => loss / Math.LN2);
    assertClose(shares, Array(6).fill(0.3), 4 * Math.sqrt(0.3 * 0.7 / rows));
    assert.ok(new Set(shares.map((share) => Math.round(share * rows))).size > 3);
  });
}

Deno.test("the averaged schedule returns a mean of the steps that favours the later ones", () => {
  const data = randomSet({ rows: 20, parts: MIXED });
  const options = { layers: [10, 4, 2], solver: "adam", stepSize: 0.1 };
  const steps = [1, 2, 3].map((epochs) => fit(data, { ...options, epochs }).state.members[0]);
  assertClose(
    fit(data, { ...options, epochs: 3, schedule: "averaged" }).state.members[0],
    steps[0].map((first, i) => (first + (32 - 1) * steps[1][i] + (243 - 32) * steps[2][i]) / 243),
    1e-13,
  );
});
