import assert from "node:assert/strict";
import { rowRange } from "@perspec/table";
import { compareSplits, isInflated } from "./compare_splits.ts";

/** The random split gets all 100 rows right, and the strict one gets the first 20 wrong. */
const labels = Int32Array.from({ length: 100 }, (_, row) => row % 2);
const certain = (classes) => Float64Array.from([...classes].flatMap((k) => [1 - k, k]));
const compare = (clusters) =>
  compareSplits({ labels, classCount: 2 }, rowRange(0, 100), [{
    random: certain(labels),
    strict: certain(labels.map((k, row) => row < 20 ? 1 - k : k)),
  }], clusters);

Deno.test("losses are Brier scores, and z is their mean rise over its standard error", () => {
  const { z, ...scores } = compare();
  assert.deepEqual(scores, {
    random: { loss: 0, accuracy: 1 },
    strict: { loss: 0.4, accuracy: 0.8 },
    baselineLoss: 0.5,
  });
  assert.ok(Math.abs(z - 0.2 / Math.sqrt(0.2 * 0.8 / 100)) < 1e-9);
});

Deno.test("errors that fall in few clusters count as few observations", () => {
  const { z } = compare(labels.map((_, row) => Math.floor(row / 10)));
  assert.ok(Math.abs(z - 0.2 / Math.sqrt(0.2 * 0.8 / 10)) < 1e-9);
});

Deno.test("a warning needs a rise that is significant, large in ratio, and not tiny", () => {
  const warns = (random, strict, z) =>
    isInflated(
      { random: { loss: random }, strict: { loss: strict }, z, baselineLoss: 0.5 },
      { minLossRatio: 1.2, minZ: 3 },
    );
  assert.equal(warns(0.2, 0.3, 4), true);
  assert.equal(warns(0.2, 0.3, 2), false);
  assert.equal(warns(0.2, 0.22, 4), false);
  assert.equal(warns(0.001, 0.003, 4), false);
});
