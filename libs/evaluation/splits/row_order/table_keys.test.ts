import assert from "node:assert/strict";
import * as fc from "fast-check";
import { numberColumn, rowRange, Table, textColumn, vectorColumn } from "@perspec/table";
import { sortByKeys } from "./sort_by_keys.ts";
import { tableKeys } from "./table_keys.ts";

Deno.test("whole numbers sort alike however narrowly they are stored", async () => {
  const cell = fc.constantFrom(-(2 ** 31), -40_000, -128, -1, 0, 127, 32_767, 2 ** 31 - 1);
  const column = fc.tuple(
    fc.constantFrom(Int8Array, Int16Array, Int32Array, Uint32Array, Float64Array),
    fc.array(cell, { minLength: 200, maxLength: 200 }),
  ).map(([type, cells]) => type.from(cells));
  const property = fc.property(fc.array(column, { minLength: 1 }), (columns) => {
    const table = Table.of(columns.map((values, i) => [`x${i}`, { type: "number", values }]));
    const compare = (a, b) => columns.map((x) => x[a] - x[b]).find((gap) => gap !== 0) ?? 0;
    assert.deepEqual(
      sortByKeys(rowRange(0, 200), tableKeys(table)),
      rowRange(0, 200).sort(compare),
    );
  });
  await fc.assert(property, { seed: 1 });
});

Deno.test("long ids sort as numbers, a stored NaN last, and sparse vectors before dense ones", () => {
  const order = (column) => [...sortByKeys(rowRange(0, 3), tableKeys(Table.of([["c", column]])))];
  assert.deepEqual(order({ ...textColumn(["10", "9", "-1"]), order: "numeric" }), [2, 1, 0]);
  assert.deepEqual(order({ ...numberColumn([NaN, 5, NaN]), sortGroups: [1, 0, 0] }), [2, 1, 0]);
  const vectors = vectorColumn(3, [{ kind: "dense", width: 1, values: Float64Array.of(1, 3, 2) }]);
  assert.deepEqual(order({ ...vectors, sortGroups: [1, 0, 0] }), [2, 1, 0]);
});
