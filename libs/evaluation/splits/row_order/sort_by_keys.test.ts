import assert from "node:assert/strict";
import * as fc from "fast-check";
import { rowRange } from "@perspec/table";
import { sortByKey, sortByKeys } from "./sort_by_keys.ts";

Deno.test("sortByKeys agrees with a stable sort", async () => {
  const row = fc.array(fc.integer({ min: -1, max: 2 }), { minLength: 3, maxLength: 3 });
  const property = fc.property(fc.array(row, { size: "large" }), (rows) => {
    const keys = (level) => level < 3 ? (item) => rows[item][level] : undefined;
    const compare = (a, b) => rows[a].map((x, i) => x - rows[b][i]).find((gap) => gap !== 0) ?? 0;
    assert.deepEqual(
      [...sortByKeys(rowRange(0, rows.length), keys)],
      [...rows.keys()].sort(compare),
    );
  });
  await fc.assert(property, { seed: 1 });
});

Deno.test("duplicates have each key read once, however many keys there are", () => {
  let reads = 0;
  const key = (item) => (reads++, item % 2);
  sortByKeys(rowRange(0, 10), (level) => level < 50_000 ? key : undefined);
  assert.equal(reads, 10 * 50_000);
});

Deno.test("many items sort as by a comparison, and NaN comes first", () => {
  const values = new Float64Array(300_000).map((_, i) => i % 1000 ? (i * i) % 5003 : NaN);
  const rank = (item) => Number.isNaN(values[item]) ? -1 : values[item];
  assert.deepEqual(
    sortByKey(rowRange(0, values.length).reverse(), values),
    rowRange(0, values.length).sort((a, b) => rank(a) - rank(b) || a - b),
  );
});

Deno.test("a key may itself sort", () => {
  const keys = (level) =>
    level === 0 ? (item) => sortByKey(rowRange(0, 4), [3, 0, 2, 1])[item] : undefined;
  assert.deepEqual([...sortByKeys(rowRange(0, 4), keys)], [3, 0, 2, 1]);
});
