import assert from "node:assert/strict";
import * as fc from "fast-check";
import { balance } from "./balance.ts";
import { apply, applyTraining, plan, problemOf, tableOf } from "./testdata/helpers.ts";

/** Balances rows with these class sizes, and gives the class and number of each row that is left. */
function balanced(sizes, options, { classes = sizes.map((_, k) => k), ...context } = {}) {
  const labels = sizes.flatMap((size, k) => Array(size).fill(k));
  const label = { classes, positive: 1, labels };
  const { rowIds } = applyTraining(balance, options, tableOf({ x: labels }), { label, ...context });
  return sizes.map((_, k) => [...rowIds].filter((row) => labels[row] === k));
}

const sizesOf = (byClass) => byClass.map((rows) => rows.length);

Deno.test("every class ends up exactly as large as the smallest, or the largest", async () => {
  const sizes = fc.array(fc.integer({ min: 1, max: 60 }), { minLength: 2, maxLength: 4 });
  await fc.assert(
    fc.property(sizes, fc.nat(), (sizes, seed) => {
      for (const rows of balanced(sizes, { seed })) {
        assert.deepEqual([rows.length, new Set(rows).size], Array(2).fill(Math.min(...sizes)));
      }
      const repeated = balanced(sizes, { seed, method: "oversample" });
      assert.deepEqual(sizesOf(repeated), sizes.map(() => Math.max(...sizes)));
      assert.deepEqual(repeated.map((rows) => new Set(rows).size), sizes);
    }),
    { seed: 1, numRuns: 40 },
  );
});

Deno.test("ratio stops short of equal sizes, and a class without rows is passed over", () => {
  assert.deepEqual(sizesOf(balanced([100, 10, 0, 15], { ratio: 0.5 })), [20, 10, 0, 15]);
  const options = { ratio: 0.25, method: "oversample" };
  assert.deepEqual(sizesOf(balanced([100, 10, 0, 40], options)), [100, 25, 0, 40]);
});

Deno.test("the run's seed chooses the rows, unless the stage has its own", () => {
  const draw = (options, seed) => balanced([50, 5], options, { seed });
  assert.notDeepEqual(draw({}, 1), draw({}, 2));
  assert.deepEqual(draw({ seed: 7 }, 1), draw({ seed: 7 }, 2));
});

Deno.test("test rows are never touched", () => {
  const table = tableOf({ x: [1, 2, 3] });
  assert.equal(apply(balance, {}, table), table);
});

Deno.test("fractions name classes as the data spells them, and a forgotten one is reported", () => {
  const notices = [];
  const report = (notice) => notices.push(notice);
  const sizes = sizesOf(balanced([4, 3, 2], { fractions: { "0.0": 1, 1: 3 } }, { report }));
  assert.deepEqual(sizes, [4, 9, 0]);
  assert.deepEqual(notices.map(({ code, data }) => [code, data.subject]), [[
    "class-not-sampled",
    2,
  ]]);

  const classes = ["no", "yes"];
  const { option, hint } = problemOf(() =>
    balanced([4, 3], { fractions: { Yes: 1 } }, { classes })
  );
  assert.deepEqual([option, hint], [["fractions", "Yes"], 'Did you mean "yes"?']);
});

Deno.test("too many copies, and fractions beside a method, are errors", () => {
  assert.equal(
    problemOf(() => balanced([2, 2], { fractions: { 0: 1e9, 1: 1 } })).code,
    "too-many-rows",
  );
  const { problems } = plan(balance, { fractions: { a: 1 }, ratio: 0.5 }, []);
  assert.equal(problems[0].code, "conflicting-options");
});
