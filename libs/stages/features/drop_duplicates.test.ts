import assert from "node:assert/strict";
import * as fc from "fast-check";
import { dropDuplicates } from "./drop_duplicates.ts";
import { apply, tableOf } from "./testdata/helpers.ts";

Deno.test("the first of equal rows stays; missing values are equal, and so are both zeros", async () => {
  const row = fc.tuple(
    fc.constantFrom(0, -0, 0.1, 2 ** 60, null, Infinity),
    fc.constantFrom("", "a", null),
    fc.constantFrom(true, false, null),
    fc.constantFrom([0, 1], [1, 0], [-0, 1], [NaN, 1]),
  );
  await fc.assert(
    fc.property(fc.array(row, { minLength: 1, maxLength: 200, size: "max" }), (rows) => {
      const columns = ["n", "t", "b", "v"];
      const table = tableOf(
        Object.fromEntries(columns.map((name, i) => [name, rows.map((r) => r[i])])),
      );
      const keys = rows.map((cells) => cells.map(String).join("|"));
      assert.deepEqual(
        [...apply(dropDuplicates, { columns }, table).rowIds],
        keys.flatMap((key, i) => keys.indexOf(key) === i ? [i] : []),
      );
    }),
    { seed: 1, numRuns: 30 },
  );
});
