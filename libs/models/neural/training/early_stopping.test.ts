import assert from "node:assert/strict";
import { modelFitContext } from "@perspec/plugin";
import { assertClose, byReference, denseSet, fit, randomSet } from "../testing/fixtures.ts";

const drawValidation = (data, fraction, seed) =>
  modelFitContext({ seed }).validationSplit(data, { fraction });

const noisy = randomSet({
  rows: 120,
  parts: [{ kind: "dense", width: 8 }],
  label: (x, random) => x[0] + random() > 0.5,
});
const network = { layers: [8, 20, 2], activation: "tanh" };

for (
  const [solver, length, options] of [
    ["lbfgs", "maxIter", { blockSize: 1 }],
    ["gd", "maxIter", { blockSize: 1, stepSize: 0.5 }],
    ["adam", "epochs", { batchSize: 16, stepSize: 0.005 }],
  ]
) {
  Deno.test(`${solver} stops after its patience, with the best weights and both curves`, () => {
    const earlyStopping = { fraction: 0.25, patience: 4 };
    const all = { ...network, ...options, solver, earlyStopping, seed: 3 };
    const fitted = fit(noisy, { ...all, [length]: 2000 });
    const { lossHistory, validationLossHistory: curve, state } = fitted;
    const best = curve.indexOf(Math.min(...curve));
    assert.equal(fitted.stop, "earlyStopping");
    assert.ok(best > 0);
    assert.deepEqual([curve.length, lossHistory.length], [best + 5, best + 5]);

    const { train, validation } = drawValidation(noisy, 0.25, 3);
    const lossOn = (rows) =>
      byReference(noisy, network, state.members[0], (row) => Number(rows.includes(row))).loss;
    assertClose([lossOn(validation)], [curve[best]], 1e-12);
    if (solver !== "adam") assertClose([lossOn(train)], [lossHistory[best]], 1e-12);

    const cutShort = fit(noisy, { ...all, [length]: best + 2 });
    assert.equal(cutShort.stop, length);
    assert.deepEqual(cutShort.state, state);
  });
}

Deno.test("the validation rows do not change the training", () => {
  const options = { ...network, solver: "adam", epochs: 3, earlyStopping: true, seed: 3 };
  const altered = structuredClone(noisy);
  for (const row of drawValidation(noisy, 0.1, 3).validation) {
    altered.features.parts[0].values[row * 8] = 0.5;
  }
  const [before, after] = [fit(noisy, options), fit(altered, options)];
  assert.deepEqual(after.lossHistory, before.lossHistory);
  assert.notDeepEqual(after.validationLossHistory, before.validationLossHistory);
});

Deno.test("too few rows to validate on are rejected", () => {
  const data = denseSet([[0], [1], [2], [3]], [0, 0, 1, 1]);
  assert.throws(() => fit(data, { layers: [1, 2], earlyStopping: true }), /no row to validate on/);
});

Deno.test("the loop's validation rows are used in place of drawn ones, unseen inputs and all", () => {
  const parts = [{ kind: "dense", width: 2 }, { kind: "sparse", width: 200, density: 0.02 }];
  const [data, validation] = [[30, 1], [90, 2]].map(([rows, seed]) =>
    randomSet({ rows, parts, seed })
  );
  const network = { layers: [202, 4, 2], activation: "tanh" };
  for (const options of [{ maxIter: 5, blockSize: 1 }, { solver: "adam", epochs: 5 }]) {
    const fitted = fit({ ...data, validation }, { ...network, ...options, earlyStopping: true });
    const [weights] = fitted.state.members;
    const best = Math.min(...fitted.validationLossHistory);
    assertClose([best], [byReference(validation, network, weights).loss], 1e-12);
    assertClose(fitted.lossHistory, fit(data, { ...network, ...options }).lossHistory, 1e-12);
  }
});
