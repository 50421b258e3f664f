import assert from "node:assert/strict";
import { generate, leakContext } from "../testdata/tables.ts";
import { explainNearPerfectScore } from "./near_perfect.ts";

const PERFECT = [[100, 0], [0, 100]];

/** The columns that notes name, where these columns each separate the classes. */
function notedColumns(strong, confusion = PERFECT) {
  const rows = generate(200, 1, (random, i) => ({
    ...Object.fromEntries(strong.map((name) => [name, i % 2 + random()])),
    x: random(),
    y: i % 2,
  }));
  const notes = [];
  const context = leakContext(rows, { confusions: [confusion], onNote: (one) => notes.push(one) });
  assert.deepEqual(explainNearPerfectScore(context), []);
  return notes.flatMap(({ data }) => data.columns).toSorted();
}

Deno.test("a note names the few columns that each carry a near-perfect score", () => {
  assert.deepEqual(notedColumns(["p", "q"]), ["p", "q"]);
});

Deno.test("no columns are named if many carry the score, or if it is not near perfect", () => {
  assert.deepEqual(notedColumns(["p", "q", "r", "s"]), []);
  assert.deepEqual(notedColumns(["p", "q"], [[90, 10], [10, 90]]), []);
});
