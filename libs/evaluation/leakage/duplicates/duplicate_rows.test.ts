import assert from "node:assert/strict";
import { cleanRows, generate, leakContext, SEEDS, splitWhere } from "../testdata/tables.ts";
import { duplicateRows } from "./duplicate_rows.ts";

const check = (rows, overrides) => duplicateRows(leakContext(rows, overrides));

/** 400 rows, then copies of the first 100. The last 200 rows are tested on. */
const originals = cleanRows(400, 1);
const repeated = [...originals, ...originals.slice(0, 100)];
const split = splitWhere(repeated, (row) => row >= 300);

Deno.test("copies are counted exactly, and the rows without them are returned", () => {
  const { warning: { data, message }, distinct } = check(repeated, { split });
  assert.deepEqual([data.repeats, data.copied, data.testRows], [100, 100, 200]);
  assert.deepEqual([...distinct], [...originals.keys()]);
  assert.match(message, /Add prepare: \[dropDuplicates\]/);
});

Deno.test("the first run is scored again without the copies", () => {
  // As if the model were right on the copies only.
  const score = (subset) => subset.filter((i) => split.test[i] >= 400).length / subset.length;
  const firstRun = { model: "forest", metric: "accuracy", rows: split.test, score };
  const { message } = check(repeated, { split, firstRun }).warning;
  assert.match(message, /"forest" scores 0\.50* accuracy, and 0(\.0+)? on the 100 test rows/);
});

Deno.test("copies under new ids are found, and the fix names the columns to compare", () => {
  const rows = repeated.map((row, id) => ({ ...row, id }));
  const { data } = check(rows, { split, features: ["a", "b", "c"] }).warning;
  assert.deepEqual(data.columns, ["a", "b", "c", "y"]);
});

Deno.test("with a test file, the fix is to change that file", () => {
  const { message } = check(repeated, { split, loop: { testData: { path: "test.csv" } } }).warning;
  assert.match(message, /Remove those rows from the test file/);
});

Deno.test("copies that are all on one side of the split are no leak", () => {
  const apart = splitWhere(repeated, (row) => row >= 100 && row < 300);
  assert.equal(check(repeated, { split: apart }), undefined);
});

Deno.test("distinct rows, and rows that repeat because values are few, get no warning", () => {
  for (const seed of SEEDS) {
    assert.equal(check(cleanRows(600, seed)), undefined);
    const coarse = generate(600, seed, (random) => {
      const [a, b, c] = [0, 1, 2].map(() => Math.floor(6 * random()));
      return { a, b, c, y: Number(a + b > 5) };
    });
    assert.equal(check(coarse), undefined);
  }
});

Deno.test("equal features whose labels vary are separate events, and no copies", () => {
  // 4,000 trips on 400 routes. The columns depend on each other, so they seem unlikely to repeat.
  const routes = generate(400, 1, (random) => [0, 1, 2, 3].map(random));
  const trips = (risk) =>
    generate(4000, 2, (random) => {
      const [a, b, c, routeRisk] = routes[Math.floor(400 * random())];
      return { a, b, c, y: Number(risk(routeRisk, random) < 0.3) };
    });
  assert.equal(check(trips((_, random) => random())), undefined);
  assert.equal(check(trips((routeRisk) => routeRisk)).warning.code, "duplicate-rows");
});
