import assert from "node:assert/strict";
import { oneHot } from "./one_hot.ts";
import { apply, cells, noticesOf, plan, problemOf, tableOf } from "./testdata/helpers.ts";

const columns = ["x"];

Deno.test("one-hot vectors take a byte a row", () => {
  const { parts } = apply(oneHot, { columns }, tableOf({ x: ["a", "b", "c", "a"] })).column("x");
  const slots = Int8Array.of(0, 1, -1, 0);
  assert.deepEqual(parts, [{ kind: "oneHot", width: 2, slots, name: "x", entryNames: ["a", "b"] }]);
});

Deno.test("the width of an indexed column is the indexer's, even if rows lack some", () => {
  const table = tableOf({ x: { type: "number", values: Int8Array.of(0, 1), categories: 5 } });
  assert.equal(plan(oneHot, { columns }, table).schema[0].width, 4);
  assert.equal(apply(oneHot, { columns }, table).column("x").width, 4);
});

Deno.test("numbers that are not indices are an error at their cell that suggests index", () => {
  for (const value of [-1, 0.5, 2e9, Infinity]) {
    const { hint, cell } = problemOf(() => apply(oneHot, { columns }, tableOf({ x: [0, value] })));
    assert.match(hint, /index/);
    assert.deepEqual(cell, { row: 1, column: "x" });
  }
});

Deno.test("skip leaves out numbers that are missing, fractions or out of range", () => {
  const [train, test] = [tableOf({ x: [0, 2] }), tableOf({ x: [null, 1, 0.5, 3, -0] })];
  const output = apply(oneHot, { columns, handleInvalid: "skip" }, train, test);
  assert.deepEqual([...output.rowIds], [1, 4]);
  assert.deepEqual(cells(output, "x"), [[0, 1], [1, 0]]);
});

Deno.test("more than a million categories are rejected before any fit", () => {
  const { problems } = plan(oneHot, { columns }, [{ name: "x", type: "text", categories: 2e6 }]);
  assert.match(problems[0].message, /"x" has 2,000,000 categories.*at most 1,000,000/);
});

Deno.test("numbers that look like codes get a warning, and small indices do not", () => {
  const [{ code, data }] = noticesOf(oneHot, { columns }, tableOf({ x: [10115, 20095, 80331] }));
  assert.deepEqual([code, data], ["onehot-integer-codes", {
    column: "x",
    distinct: 3,
    slots: 80332,
  }]);
  for (const x of [[1, 2, 3], [0, 9]]) {
    assert.deepEqual(noticesOf(oneHot, { columns }, tableOf({ x })), []);
  }
});

Deno.test("with pooling, numbers are categories like any other", () => {
  const output = apply(oneHot, { columns, minCount: 2 }, tableOf({ x: [80331, 0.5, 80331] }));
  assert.deepEqual(cells(output, "x"), [[1], [0], [1]]);
});
