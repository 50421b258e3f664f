import assert from "node:assert/strict";
import { assemble, oneHot, standardScale } from "./mod.ts";
import {
  apply,
  assertClose,
  cells,
  fit,
  mixedVectors,
  plan,
  problemOf,
  tableOf,
} from "./testdata/helpers.ts";

const vectorsOf = (values) => tableOf({ features: values.map((value) => [value]) });
const scaled = (options, ...tables) => cells(apply(standardScale, options, ...tables), "features");

Deno.test("test rows do not affect the mean", () => {
  assert.deepEqual(scaled({ withMean: true }, vectorsOf([1, 2, 3]), vectorsOf([1000])), [[998]]);
});

Deno.test("a constant scales to 0, whatever its digits", () => {
  for (const withMean of [true, false]) {
    assert.ok(scaled({ withMean }, vectorsOf(Array(1000).fill(14.62))).every(([x]) => x === 0));
  }
  assert.deepEqual(scaled({}, vectorsOf([5])), [[0]]);
});

Deno.test("tiny, huge and far-off values still scale", () => {
  for (const [unit, origin] of [[1e-20, 0], [1e-200, 0], [1e200, 0], [1, 1e15]]) {
    const table = vectorsOf([1, 2, 3].map((x) => origin + x * unit));
    assertClose(scaled({ withMean: true }, table), [-1, 0, 1]);
  }
});

Deno.test("compact vectors stay compact without the mean", () => {
  const compact = tableOf({ features: mixedVectors() });
  const { parts } = apply(standardScale, {}, compact).column("features");
  assert.deepEqual(parts.map(({ kind }) => kind), ["dense", "oneHot", "sparse"]);
});

Deno.test("centring 50,000 one-hot ids is rejected before allocating, naming the column", () => {
  const table = tableOf({ id: Array.from({ length: 50_000 }, (_, i) => `c${i}`) });
  const columns = ["id"];
  const { schema } = plan(assemble, { columns }, plan(oneHot, { columns }, table).schema);
  const [{ message, option }] = plan(standardScale, { withMean: true }, schema).problems;
  assert.match(message, /18\.6 GiB.*"id" alone is 49,999 wide/);
  assert.deepEqual(option, ["withMean"]);
  assert.deepEqual(plan(standardScale, {}, schema).problems, []);

  const options = { column: "id", withMean: true };
  const encoded = apply(oneHot, { columns }, table);
  assert.match(problemOf(() => apply(standardScale, options, encoded)).message, /"id" would take/);
});

Deno.test("a missing entry, or another width, is an error", () => {
  const { cell } = problemOf(() => fit(standardScale, {}, vectorsOf([1, NaN])));
  assert.deepEqual(cell, { row: 1, column: "features" });
  const wider = tableOf({ features: [[1, 2]] });
  assert.match(problemOf(() => scaled({}, vectorsOf([1, 2]), wider)).message, /2 wide, but was 1/);
});
