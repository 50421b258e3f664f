import assert from "node:assert/strict";
import { detectLeaks } from "./mod.ts";
import { cleanRows, isoDay, leakInput, rowsInRuns, SEEDS } from "./testdata/tables.ts";

const codes = (rows, overrides) => detectLeaks(leakInput(rows, overrides)).map(({ code }) => code);

const features = ["a", "b", "c"];
const visits = rowsInRuns(60, 8, 1, ({ run }) => ({ patient: `p${run}` }));

Deno.test("clean tables get no warning, with unlabelled rows too", () => {
  for (const seed of SEEDS) {
    const rows = cleanRows(600, seed, ({ y, i }) => ({
      id: i,
      day: isoDay(i),
      y: i % 10 === 0 ? null : y,
    }));
    assert.deepEqual(codes(rows), []);
  }
});

Deno.test("one cause gets one warning", () => {
  // Sorted by patient, the rows also look like a series.
  assert.deepEqual(codes(visits, { features }), ["grouped-rows"]);
  // The copies of one row also look like a group.
  const rows = cleanRows(200, 1, ({ i }) => ({ userId: i }));
  assert.deepEqual(codes([...rows, ...rows, ...rows]), ["duplicate-rows"]);
});

Deno.test("a leaked label does not hide the groups", () => {
  const rows = visits.map((row) => ({ ...row, outcome: row.y }));
  assert.deepEqual(codes(rows, { features: [...features, "outcome"] }), [
    "label-leak",
    "grouped-rows",
  ]);
});

Deno.test("what a loop declares decides which checks apply", () => {
  assert.deepEqual(codes(visits, { features, loop: { resampling: "sequential" } }), []);
  const rows = cleanRows(200, 1, ({ y }) => ({ outcome: y }));
  assert.deepEqual(codes([...rows, ...rows]), ["label-leak", "duplicate-rows"]);
  assert.deepEqual(codes([...rows, ...rows], { loop: { scoresTrainingRows: true } }), [
    "label-leak",
  ]);
});

Deno.test("the same input gives the same warnings", () => {
  const input = leakInput(visits, { features });
  assert.deepEqual(detectLeaks(input), detectLeaks(input));
});

Deno.test("tables without features, labels or a second class get no warning", () => {
  const rows = cleanRows(100, 1);
  assert.deepEqual(codes(rows, { features: [] }), []);
  assert.deepEqual(codes(rows.map((row) => ({ ...row, y: null }))), []);
  assert.deepEqual(codes(rows.map((row) => ({ ...row, y: 0 }))), []);
  assert.deepEqual(codes(rows.slice(0, 1).map((row) => ({ ...row, y: 0 }))), []);
});
