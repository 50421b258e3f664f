import assert from "node:assert/strict";
import { checkStage } from "perspec";
import quantileBins from "./quantile_bins.ts";

const rowsOf = (...values: (number | null)[]) => values.map((x) => ({ x }));

Deno.test("quantileBins fills its bins evenly, and leaves missing values missing", () => {
  checkStage(quantileBins, [{
    rows: rowsOf(900, 1, 30, null, 2, 40, 800),
    options: { columns: ["x"], bins: 3 },
    expected: rowsOf(2, 0, 1, null, 0, 1, 2),
  }]);
});

Deno.test("a value that fills most of a column gives fewer bins", () => {
  checkStage(quantileBins, [{
    rows: rowsOf(0, 0, 0, 0, 0, 0, 5, 9),
    options: { columns: "numeric", bins: 4 },
    expected: rowsOf(0, 0, 0, 0, 0, 0, 1, 1),
  }]);
});

Deno.test("a column with no value is rejected", () => {
  const cases = [{ rows: rowsOf(null, null), options: { columns: ["x"] } }];
  assert.throws(() => checkStage(quantileBins, cases), /"x" has no value/);
});
