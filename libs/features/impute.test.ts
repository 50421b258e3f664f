import assert from "node:assert/strict";
import * as fc from "fast-check";
import { impute } from "./impute.ts";
import { apply, cells, fit, plan, problemOf, tableOf } from "./testdata/helpers.ts";

const columns = ["x"];

Deno.test("the median is the lower middle of the sorted values", async () => {
  await fc.assert(
    fc.property(fc.array(fc.integer(), { minLength: 1, maxLength: 2000, size: "max" }), (x) => {
      const { fills } = fit(impute, { columns, strategy: "median" }, tableOf({ x: [null, ...x] }));
      assert.deepEqual(fills, [x.toSorted((a, b) => a - b)[Math.ceil(x.length / 2) - 1]]);
    }),
    { seed: 1, numRuns: 30 },
  );
});

Deno.test("mode fills text and booleans, even with a text that the rows lack", () => {
  const train = tableOf({ x: ["b", "a", "c", "b", "a"], flag: [true, true, false, null, null] });
  const test = tableOf({ x: [null, "z"], flag: [null, false] });
  const output = apply(impute, { columns: ["x", "flag"], strategy: "mode" }, train, test);
  assert.deepEqual(cells(output, "x"), ["a", "z"]);
  assert.deepEqual(cells(output, "flag"), [true, false]);
});

Deno.test("a mean of text or booleans is an error that suggests mode", () => {
  for (const x of [["a"], [true]]) {
    assert.match(plan(impute, { columns }, tableOf({ x })).problems[0].hint, /mode/);
  }
});

Deno.test("training rows with no value, or an infinite mean, are errors", () => {
  for (const strategy of ["mean", "median", "mode"]) {
    const { message } = problemOf(() => fit(impute, { columns, strategy }, tableOf({ x: [null] })));
    assert.match(message, /"x" has no value in any training row/);
  }
  const { cell } = problemOf(() => fit(impute, { columns }, tableOf({ x: [1, Infinity] })));
  assert.deepEqual(cell, { row: 1, column: "x" });
});
