import assert from "node:assert/strict";
import { bucketize } from "./bucketize.ts";
import { apply, cells, fit, plan, problemOf, tableOf } from "./testdata/helpers.ts";

const table = tableOf({ x: [5, -1, 12, 10] });

Deno.test("every spelling of infinity works, and the options stay JSON", () => {
  for (
    const splits of [[-Infinity, 10, Infinity], ["-inf", 10, "inf"], ["-Infinity", 10, "+Inf"]]
  ) {
    assert.deepEqual(bucketize.options.parse({ splits }).splits, ["-inf", 10, "inf"]);
    assert.deepEqual(cells(apply(bucketize, { column: "x", splits }, table), "x"), [0, 0, 1, 1]);
  }
});

Deno.test("buckets are categories, named by their bounds", () => {
  const options = { column: "x", splits: ["-inf", 10, 20], handleInvalid: "keep" };
  const { categories, categoryNames } = apply(bucketize, options, table).column("x");
  assert.deepEqual([categories, categoryNames], [3, ["[-inf, 10)", "[10, 20]", "(other)"]]);
});

Deno.test("equal quantiles leave fewer buckets", () => {
  const { splits } = fit(
    bucketize,
    { column: "x", numBuckets: 5 },
    tableOf({ x: [7, 7, 7, null] }),
  );
  assert.deepEqual(splits, [[-Infinity, 7, Infinity]]);
});

Deno.test("a value outside the splits is an error at its cell", () => {
  const { code, cell } = problemOf(() =>
    apply(bucketize, { column: "x", splits: [0, 5, 20] }, table)
  );
  assert.deepEqual([code, cell], ["outside-splits", { row: 1, column: "x" }]);
});

Deno.test("absent, conflicting and unordered options are located", () => {
  const found = (options) =>
    plan(bucketize, options, table).problems.map(({ code, option }) => [code, option]);
  assert.deepEqual(found({}), [["missing-option", []], ["missing-option", []]]);
  assert.deepEqual(found({ column: "x", splits: [0, 2, 2], numBuckets: 2 }), [
    ["conflicting-options", ["numBuckets"]],
    ["unordered-splits", ["splits", 2]],
  ]);
});
