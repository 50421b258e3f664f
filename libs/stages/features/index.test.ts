import assert from "node:assert/strict";
import * as fc from "fast-check";
import { index } from "./index.ts";
import { apply, cells, fit, noticesOf, plan, problemOf, tableOf } from "./testdata/helpers.ts";

const columns = ["x"];

Deno.test("equally frequent texts are in text order, whatever the order of the rows", async () => {
  const shuffled = fc.shuffledSubarray(["b", "a", "B", "10", "2"], { minLength: 5 });
  await fc.assert(
    fc.property(shuffled, (x) => {
      const { categories } = fit(index, { columns }, tableOf({ x }));
      assert.deepEqual(categories, [["10", "2", "B", "a", "b"]]);
    }),
    { seed: 1 },
  );
});

Deno.test("a value that only test rows hold is an error at its cell", () => {
  const table = tableOf({ x: ["red", "blue", "green", "red"] });
  const { message, hint, cell } = problemOf(() =>
    apply(index, { columns }, table.take([0, 1]), table.take([3, 2]))
  );
  assert.match(message, /"green" of "x" was not seen/);
  assert.match(hint, /handleInvalid/);
  assert.deepEqual(cell, { row: 2, column: "x" });
});

Deno.test("a missing boolean is neither true nor false", () => {
  const table = tableOf({ x: [true, false, null, true] });
  const kept = apply(index, { columns, handleInvalid: "keep" }, table);
  assert.deepEqual(cells(kept, "x"), [0, 1, 2, 0]);
  assert.match(problemOf(() => apply(index, { columns }, table)).message, /"x" is missing/);
});

Deno.test("the extra index fits at the edges of narrow storage", () => {
  for (const count of [127, 128, 129, 32767, 32768]) {
    const train = tableOf({ x: Array.from({ length: count }, (_, i) => `c${i}`) });
    const test = tableOf({ x: ["new", "c0"] });
    const output = apply(index, { columns, handleInvalid: "keep" }, train, test);
    assert.deepEqual(cells(output, "x"), [count, 0]);
  }
});

Deno.test("as reads the columns as they were, and needs one name for each", () => {
  const table = tableOf({ a: ["p", "q", "q"], b: ["r", "r", "s"] });
  const swap = { columns: ["a", "b"], as: ["b", "a"] };
  assert.deepEqual(cells(apply(index, swap, table), "a"), [0, 0, 1]);
  assert.deepEqual(plan(index, swap, table).schema.map(({ from }) => from), [["b"], ["a"]]);
  assert.match(plan(index, { ...swap, as: "c" }, table).problems[0].message, /1 name for 2 col/);
  assert.deepEqual(plan(index, { ...swap, as: ["c", "c"] }, table).problems[0].option, ["as", 1]);
});

Deno.test("unseen texts and numbers are reported where they are kept or skipped; missing ones are not", () => {
  for (const [known, other] of [["female", "Female"], [0.5, 0.25]]) {
    const [train, test] = [tableOf({ x: [known] }), tableOf({ x: [null, other, known, other] })];
    for (const handleInvalid of ["keep", "skip"]) {
      const notices = noticesOf(index, { columns, handleInvalid }, train, test);
      assert.deepEqual(notices.map(({ code, data }) => [code, data]), [
        ["unseen-categories", { column: "x", rows: 2, example: other }],
      ]);
    }
  }
});

Deno.test("rare and unseen values are pooled, and the state does not hold them", () => {
  const train = tableOf({ x: ["c", "c", "c", "b", "b", "a", "a", "rare"] });
  const test = tableOf({ x: ["c", "a", "b", "rare", "new"] });
  const pooled = (options) => cells(apply(index, { columns, ...options }, train, test), "x");
  assert.deepEqual(pooled({ minCount: 2 }), [0, 1, 2, 3, 3]);
  assert.deepEqual(pooled({ maxCategories: 2, order: "alphabetAsc" }), [1, 0, 2, 2, 2]);
  assert.deepEqual(fit(index, { columns, minCount: 3 }, train), {
    categories: [["c"]],
    pooled: [3],
  });
  assert.deepEqual(noticesOf(index, { columns, minCount: 2 }, train), []);
  const missing = tableOf({ x: ["c", null] });
  assert.equal(
    problemOf(() => apply(index, { columns, minCount: 2 }, train, missing)).code,
    "missing-value",
  );
});

Deno.test("pruning leaves nothing of the other columns", () => {
  const options = index.options.parse({ columns: ["name", "x"], as: ["n", "i"] });
  const state = fit(index, options, tableOf({ name: ["Ada"], x: ["a"] }));
  assert.deepEqual(index.prune(state, options, ["x"]), {
    state: { categories: [["a"]] },
    options: { ...options, columns: ["x"], as: ["i"] },
  });
});
