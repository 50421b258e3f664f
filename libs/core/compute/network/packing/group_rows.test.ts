import assert from "node:assert/strict";
import { vectorColumn } from "@perspec/table";
import { groupRows } from "./group_rows.ts";

Deno.test("each group holds the rows of one combination of categories, for any storage and rows", () => {
  const length = 1003;
  const all = Uint32Array.from({ length }, (_, row) => row);
  for (const type of [Int8Array, Int16Array, Int32Array, Float64Array]) {
    const parts = [3, 7, 2].map((width) => ({
      kind: "oneHot",
      width,
      slots: type.from(all, (row) => Math.floor(row * row / 11) % (width + 1) - 1),
    }));
    const features = vectorColumn(length, parts);
    for (const rows of [all, all.slice(0, 2), all.filter((row) => row % 5), all.toReversed()]) {
      const expected = Map.groupBy(rows, (row) => parts.map(({ slots }) => slots[row]).join());
      const { rows: sorted, ends } = groupRows({ features, rows, sparseEntries: 0 });
      const groups = Array.from(ends, (end, i) => [...sorted.subarray(ends[i - 1] ?? 0, end)]);
      assert.deepEqual(new Set(groups), new Set(expected.values()));
    }
  }
});
