import assert from "node:assert/strict";
import * as fc from "fast-check";
import { rowRange, Table } from "@perspec/table";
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
