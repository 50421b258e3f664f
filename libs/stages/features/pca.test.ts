import assert from "node:assert/strict";
import * as fc from "fast-check";
import { pca } from "./pca.ts";
import {
  apply,
  assertClose,
  cells,
  fit,
  mixedVectors,
  plan,
  problemOf,
  tableOf,
} from "./testdata/helpers.ts";

await pca.load();

const componentsOf = (features, k) =>
  fit(pca, { k }, tableOf({ features })).components.map((component) => [...component]);

Deno.test("the order of the rows changes no sign, even where two entries are equally large", async () => {
  const rows = [[0.1, 0.7], [0.7, 0.1], [0.3, 0.6], [0.6, 0.3], [0.9, -0.2], [-0.2, 0.9]];
  const half = Math.SQRT1_2;
  await fc.assert(
    fc.property(fc.shuffledSubarray(rows, { minLength: rows.length }), (shuffled) => {
      assertClose(componentsOf(shuffled, 2), [[half, -half], [half, half]]);
    }),
    { seed: 1 },
  );
});

Deno.test("data far from 0 keeps its digits, and the projection keeps the mean", () => {
  const features = [0, 1, 2, 5].map((t) => [1e12 + 3 * t, 1e12 + 4 * t]);
  assertClose(componentsOf(features, 1), [0.6, 0.8]);
  assertClose(cells(apply(pca, { k: 1 }, tableOf({ features })), "features")[0], [1.4e12]);
});

Deno.test("compact vectors project as their dense copies do", () => {
  const compact = tableOf({ features: mixedVectors() });
  const dense = tableOf({ features: cells(compact, "features") });
  const projected = (table) => cells(apply(pca, { k: 3 }, table), "features");
  assertClose(projected(compact), projected(dense));
});

Deno.test("k above the width, too wide an input and a single row are rejected", () => {
  const table = tableOf({ features: [[1, 2], [3, 5]] });
  assert.deepEqual(plan(pca, { k: 3 }, table).problems[0].option, ["k"]);
  assert.match(problemOf(() => fit(pca, { k: 3 }, table)).message, /k is 3.*2 wide/);
  const wide = [{ name: "features", type: "vector", width: 5000 }];
  assert.match(plan(pca, { k: 2 }, wide).problems[0].message, /at most 4,096/);
  assert.match(problemOf(() => fit(pca, { k: 1 }, table.head(1))).message, /one row/);
});
