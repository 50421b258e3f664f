import assert from "node:assert/strict";
import { forEachEntry, vectorColumn } from "@perspec/table";
import { computeFeatureStats } from "./feature_stats.ts";

Deno.test("the counts and sums of squares are right for every storage, in many pieces", () => {
  const rows = 70_001;
  const types = [Int8Array, Int16Array, Int32Array, Uint32Array, Float64Array, Array];
  const features = vectorColumn(
    rows,
    types.flatMap((type) => [
      {
        kind: "dense",
        width: 3,
        values: type.from({ length: 3 * rows }, (_, i) => i % 7 - 2.5 * (i % 2)),
      },
      {
        kind: "dense",
        width: 1,
        values: type.from({ length: rows }, (_, i) => i % 9 < 4 ? -32_768 : i % 300 - 150),
      },
      ...type === Uint32Array ? [] : [{
        kind: "oneHot",
        width: 4,
        slots: type.from({ length: rows }, (_, i) => i * i % 5 - 1),
      }, {
        kind: "oneHot",
        width: 100,
        slots: type.from({ length: rows }, (_, i) => i % 101 - 1),
      }],
    ]),
  );
  const [counts, squares] = [new Uint32Array(features.width), new Float64Array(features.width)];
  for (let row = 0; row < rows; row++) {
    forEachEntry(features, row, (feature, value) => {
      if (value !== 0) counts[feature]++;
      squares[feature] += value * value;
    });
  }
  assert.deepEqual(computeFeatureStats(features), { counts, squares });
});
