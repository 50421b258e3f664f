import assert from "node:assert/strict";
import * as fc from "fast-check";
import { dropMissing } from "./drop_missing.ts";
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

Deno.test("a constant fills its own type, and any column without a value", () => {
  const table = tableOf({ x: ["a", null], none: [null, null], n: [1, null] });
  const output = apply(impute, { columns: ["x", "none"], value: "?" }, table);
  assert.deepEqual([cells(output, "x"), cells(output, "none")], [["a", "?"], ["?", "?"]]);
  const { problems } = plan(impute, { columns: ["x", "none", "n"], value: 0 }, table);
  assert.deepEqual(problems.map(({ option }) => option), [["columns", 0]]);
  for (const options of [{ strategy: "constant" }, { strategy: "median", value: 0 }]) {
    assert.equal(
      plan(impute, { columns: ["n"], ...options }, table).problems[0].code,
      "conflicting-options",
    );
  }
});

Deno.test("infinite values can count as missing, and an indicator marks what was filled", () => {
  const table = tableOf({ x: [1, Infinity, null, 3, -Infinity] });
  const output = apply(impute, { columns, infinite: true, indicator: true }, table);
  assert.deepEqual(cells(output, "x"), [1, 2, 2, 3, 2]);
  assert.deepEqual(cells(output, "x_missing"), [0, 1, 1, 0, 1]);
  assert.deepEqual([...apply(dropMissing, { columns, infinite: true }, table).rowIds], [0, 3]);
});
