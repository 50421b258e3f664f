import assert from "node:assert/strict";
import * as fc from "fast-check";
import { denseColumn, numberColumn, textColumn } from "@perspec/table";
import { copyFinder } from "./find_copies.ts";

Deno.test("each row gets the first row that equals it, as comparing them all gives", async () => {
  const number = fc.constantFrom(0, -0, 1, 0.1, NaN);
  const row = fc.tuple(number, fc.constantFrom("a", "b", null), fc.tuple(fc.nat(1), fc.nat(1)));
  await fc.assert(
    fc.property(fc.array(row, { minLength: 1, maxLength: 60, size: "max" }), (rows) => {
      const columns = [numberColumn, textColumn, denseColumn]
        .map((makeColumn, i) => makeColumn(rows.map((row) => row[i])));
      const keys = rows.map((row) => JSON.stringify(row));
      const find = copyFinder(rows.length);
      // An earlier call must leave nothing in the shared table.
      find(columns.slice(1));
      assert.deepEqual([...find(columns)], keys.map((key) => keys.indexOf(key)));
    }),
    { seed: 1, numRuns: 100 },
  );
});
