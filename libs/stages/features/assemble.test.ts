import assert from "node:assert/strict";
import { assemble } from "./assemble.ts";
import { apply, mixedVectors, plan, problemOf, tableOf } from "./testdata/helpers.ts";

Deno.test("assemble copies nothing", () => {
  const table = tableOf({ x: [1, 2, 3, 4, 5], v: mixedVectors() });
  const [first, ...others] =
    apply(assemble, { columns: ["x", "v"] }, table).column("features").parts;
  assert.equal(first.values, table.column("x").values);
  table.column("v").parts.forEach((part, i) => assert.equal(others[i], part));
});

Deno.test("the schema has each column's share, and no width while one is unknown", () => {
  const fields = [{ name: "age", type: "number" }, { name: "port", type: "vector", width: 2 }];
  const options = { columns: ["age", "port"] };
  const { width, shares } = plan(assemble, options, fields).schema.at(-1);
  assert.equal(width, 3);
  assert.deepEqual(shares, [{ name: "age", width: 1 }, { name: "port", width: 2 }]);
  delete fields[1].width;
  assert.equal(plan(assemble, options, fields).schema.at(-1).width, undefined);
});

Deno.test("a missing or infinite value is an error at its cell, and never 0", () => {
  const errorFor = (b) => problemOf(() => apply(assemble, { columns: ["b"] }, tableOf({ b })));
  for (const b of [[1, null], [true, null], [[0, 1], [1, NaN]]]) {
    assert.deepEqual(errorFor(b).cell, { row: 1, column: "b" });
    assert.match(errorFor(b).hint, /impute.*dropMissing/);
  }
  assert.match(errorFor([1, -Infinity]).message, /"b" is infinite/);
});

Deno.test("text is an error that suggests oneHot, or at the one cell that is no number", () => {
  const { problems: [job, weight] } = plan(assemble, { columns: ["job", "weight"] }, [
    { name: "job", type: "text" },
    { name: "weight", type: "text", notNumber: { row: 7, text: "12kg" } },
  ]);
  assert.match(job.hint, /oneHot/);
  assert.deepEqual(job.option, ["columns", 0]);
  assert.match(weight.message, /"12kg" is not a number/);
  assert.deepEqual(weight.cell, { row: 7, column: "weight" });
});

Deno.test("a column that is named twice is taken twice, with a warning at the second", () => {
  const [table, options] = [tableOf({ a: [1], b: [2] }), { columns: ["a", "b", "a"] }];
  assert.deepEqual(apply(assemble, options, table).cell(0, "features"), [1, 2, 1]);
  const { warnings } = plan(assemble, options, table);
  assert.deepEqual(warnings.map(({ code, option }) => [code, option]), [["repeated-column", [
    "columns",
    2,
  ]]]);
});
