import assert from "node:assert/strict";
import * as fc from "fast-check";
import { numberColumn, Table } from "@perspec/table";
import golden from "../../../testdata/goldens/loops.json" with { type: "json" };
import { holdout } from "./holdout.ts";
import { kfold } from "./kfold.ts";
import { inputOf, splitsOf, trainRowsOf } from "./testdata/loop_tools.ts";

const groupedInput = (labels, groups) => inputOf(labels, Table.of([["g", numberColumn(groups)]]));
const groupsIn = (rows, groups) =>
  [...new Set(Array.from(rows, (row) => groups[row]))].sort((a, b) => a - b);

Deno.test("grouped folds are scikit-learn's GroupKFold and StratifiedGroupKFold", () => {
  for (const { k, groups, labels, plain, stratified } of golden.grouped) {
    for (const [stratify, expected] of [[false, plain], [true, stratified]]) {
      const splits = splitsOf(kfold, { k, stratify, group: "g" }, groupedInput(labels, groups));
      const folds = splits.map(({ test }) => groupsIn(test, groups));
      // Among empty folds, scikit-learn chooses by rounding error, so only their numbers differ.
      assert.deepEqual(folds.toSorted(), expected.toSorted());
    }
  }
});

Deno.test("no group lies in two parts, no part is empty, and no row is lost", async () => {
  const rows = fc.array(fc.tuple(fc.nat(14), fc.nat(2)), { minLength: 40, maxLength: 90 });
  const designs = [[kfold, { k: 3 }], [holdout, {}], [holdout, { weights: [2, 1, 1] }]];
  await fc.assert(
    fc.property(rows, fc.constantFrom(...designs), fc.boolean(), (all, [loop, given], stratify) => {
      const [groups, labels] = [0, 1].map((i) => all.map((row) => row[i]));
      const options = { ...given, stratify, group: "g", repeat: 2 };
      for (const split of splitsOf(loop, options, groupedInput(labels, groups))) {
        const parts = [trainRowsOf(split), split.test, split.validation].filter(Boolean);
        const drawn = parts.flatMap((part) => groupsIn(part, groups));
        assert.ok(parts.every((part) => part.length > 0));
        assert.equal(new Set(drawn).size, drawn.length);
        assert.equal(parts.flatMap((part) => [...part]).length, all.length);
      }
    }),
    { seed: 1, numRuns: 300 },
  );
});

Deno.test("a grouped holdout shares out groups by the weights, class by class if stratified", () => {
  const groups = Array.from({ length: 300 }, (_, row) => row % 50);
  const input = groupedInput(groups.map((group) => Number(group < 10)), groups);
  for (const stratify of [false, true]) {
    const splits = splitsOf(holdout, { group: "g", stratify, repeat: 8 }, input);
    const tested = splits.map(({ test }) => groupsIn(test, groups));
    assert.ok(tested.every(({ length }) => length === 15));
    assert.equal(new Set(tested.map(String)).size, 8);
    assert.equal(tested.every((own) => own.filter((group) => group < 10).length === 3), stratify);
  }
});
