import assert from "node:assert/strict";
import { accuracy, denseSet, fit, randomSet } from "../testing/fixtures.ts";
import { mlp } from "./mlp.ts";

function expanded(options, rows, width = 3, classes = [0, 1]) {
  const context = { error: assert.fail, warn: assert.fail };
  return mlp.check({ features: { width }, classes, rows }, options, context).options;
}

/** A ring, in features that are far from a scale of 1. */
function ring(rows, seed) {
  const label = ([x, y]) => x * x + y * y < 0.6;
  const data = randomSet({ rows, parts: [{ kind: "dense", width: 3 }], label, seed });
  const { values } = data.features.parts[0];
  values.forEach((x, i) => values[i] = [7e4 + 1e4 * x, 1e-9 * x, Math.exp(9 * x)][i % 3]);
  return data;
}

Deno.test("the preset learns unscaled features, and is no more than the options it expands to", () => {
  const data = ring(600, 0);
  const { state, warnings } = fit(data, { preset: "strong", ensemble: 2 });
  assert.ok(accuracy(state, ring(1000, 1)) > 0.95);
  assert.deepEqual(warnings, []);
  const options = expanded({ preset: "strong", ensemble: 2 }, 600);
  assert.equal(options.preset, undefined);
  assert.deepEqual(fit(data, options).state, state);
});

Deno.test("the preset makes do without validation rows where there are too few", () => {
  const data = denseSet([[1], [2], [3], [11], [12], [13]], [0, 0, 0, 1, 1, 1]);
  assert.equal(accuracy(fit(data, { preset: "strong" }).state, data), 1);
});

Deno.test("the preset expands to valid options at any size, and given options win", () => {
  for (const rows of [undefined, 1, 150, 45_211, 1e8]) {
    for (const width of [1, 1e5]) mlp.options.parse(expanded({ preset: "strong" }, rows, width));
  }
  const given = { layers: ["auto", 7, "auto"], epochs: 3, earlyStopping: false };
  const { layers, epochs, earlyStopping } = expanded({ preset: "strong", ...given }, 5000);
  assert.deepEqual([layers, epochs, earlyStopping], [given.layers, 3, undefined]);
});
