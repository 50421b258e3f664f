import assert from "node:assert/strict";
import { denseRow } from "@perspec/table";
import { mlp } from "../mlp/mlp.ts";
import { assertClose, byReference, denseSet, fit, randomSet } from "../testing/fixtures.ts";

function encodingOf(values, options) {
  const data = denseSet(values.map((value) => [value]), values.map((_, row) => row % 2));
  return fit(data, { layers: [1, 2], encoding: "robust", maxIter: 0, ...options }).state.encoding;
}

const upTo = (last) => Array.from({ length: last + 1 }, (_, i) => i);

Deno.test("a feature is scaled by its median and quartiles, and has knots at quantiles", () => {
  const { centres, scales, piecewise } = encodingOf(upTo(1000).map((i) => i * i), { bins: 4 });
  assert.deepEqual([...centres, ...scales], [500 ** 2, 750 ** 2 - 250 ** 2]);
  assert.deepEqual([...piecewise[0].knots].map(Math.sqrt), [0, 250, 500, 750, 1000]);
});

Deno.test("where one value fills most of a column, the others share the bins", () => {
  const { piecewise } = encodingOf([...Array(5000).fill(-1), ...upTo(1000)], { bins: 2 });
  assert.deepEqual([...piecewise[0].knots], [-1, 0, 500, 1000]);
});

Deno.test("a constant feature, or one with few rows, is only scaled", () => {
  assert.deepEqual(encodingOf(Array(1000).fill(14.62)).piecewise, []);
  assert.deepEqual(encodingOf(upTo(20)).piecewise, []);
});

/** The inputs, by the formulas that document the saved state. */
function encoded(x, { centres, scales, limit, piecewise }) {
  const scaled = Array.from(x, (value, i) => (value - centres[i]) / scales[i]);
  const shares = piecewise.flatMap(({ feature, knots }) => {
    const ramp = (k) =>
      Math.min(Math.max((x[feature] - knots[k - 1]) / (knots[k] - knots[k - 1]), 0), 1);
    return Array.from(
      knots,
      (_, k) => (k ? ramp(k) : 1) - (k + 1 < knots.length ? ramp(k + 1) : 0),
    );
  });
  return [...scaled.map((z) => z / Math.sqrt(1 + (z / limit) ** 2)), ...shares];
}

function encodedSet({ features, labels }, encoding) {
  return denseSet([...labels].map((_, row) => encoded(denseRow(features, row), encoding)), labels);
}

const parts = [
  { kind: "sparse", width: 3, density: 0.2 },
  { kind: "dense", width: 2 },
  { kind: "oneHot", width: 3, scaled: true },
  { kind: "sparse", width: 2, density: 0.9 },
];
const data = randomSet({ rows: 800, parts, label: (x) => Math.abs(x[3]) > 0.5 });
const OPTIONS = { layers: ["auto", 4, "auto"], encoding: "robust", bins: 3 };

Deno.test("training and prediction both see the documented inputs", () => {
  const { state, lossHistory } = fit(data, { ...OPTIONS, maxIter: 5, blockSize: 1 });
  const { encoding, ...plain } = state;
  assert.ok(encoding.piecewise.length >= 4);
  const { loss } = byReference(encodedSet(data, encoding), plain, state.members[0]);
  assertClose([lossHistory.at(-1)], [loss], 1e-12);

  const unseen = randomSet({ rows: 50, parts, seed: 1 });
  unseen.features.parts[1].values.set([-1e6, 1e6]);
  assertClose(
    mlp.predict(unseen.features, state).probabilities,
    mlp.predict(encodedSet(unseen, encoding).features, plain).probabilities,
    1e-12,
  );
});

Deno.test("adam learns the knots as it would learn centred ramps", () => {
  const adam = { solver: "adam", epochs: 3, batchSize: 100, weightDecay: 0.5, stepSize: 0.02 };
  const { state: { encoding, members: [start] } } = fit(data, { ...OPTIONS, ...adam, epochs: 0 });
  const { features, labels } = encodedSet(data, encoding);
  const rows = [...labels].map((_, row) => [...denseRow(features, row)]);
  let end = data.features.width;
  for (const { knots } of encoding.piecewise) {
    const first = end;
    end += knots.length;
    for (let k = first; k < end; k++) {
      const ramps = rows.map((row) => row.slice(k, end).reduce((a, b) => a + b));
      const mean = ramps.reduce((a, b) => a + b) / rows.length;
      rows.forEach((row, i) => row[k] = k === first ? 0 : ramps[i] - mean);
    }
  }
  const onRamps = { layers: OPTIONS.layers, ...adam, initialWeights: [...start] };
  assertClose(
    fit(data, { ...OPTIONS, ...adam }).lossHistory,
    fit(denseSet(rows, labels), onRamps).lossHistory,
    1e-10,
  );
});
