import assert from "node:assert/strict";
import * as fc from "fast-check";
import { rowRange } from "@perspec/table";
import { sortByKeys } from "./sort_by_keys.ts";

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
