import assert from "node:assert/strict";
import { encodeLabels } from "@perspec/plugin";
import { booleanColumn, numberColumn, schemaOf, Table, textColumn } from "@perspec/table";
import { findClasses, profileDataset } from "./mod.ts";
import { planOf } from "./testdata/toys.ts";

function profile(column) {
  const table = Table.of([["y", column]]);
  return profileDataset(
    { table, schema: [...schemaOf(table), { name: "age", type: "number" }] },
    "y",
  );
}

const numbers = (length, value) => numberColumn(Array.from({ length }, (_, i) => value(i)));

for (
  const [column, classes, labels] of [
    [numberColumn([10, -1, null, 2, 10]), [-1, 2, 10], [2, 0, -1, 1, 2]],
    [numberColumn([0.5, -0, 0, 1.5]), [0, 0.5, 1.5], [1, 0, 0, 2]],
    [booleanColumn([true, null, false]), [false, true], [1, -1, 0]],
    [textColumn(["b", "a", "B", "10", "2", null, "b"]), ["b", "10", "2", "B", "a"], [
      0,
      4,
      3,
      1,
      2,
      -1,
      0,
    ]],
  ]
) {
  Deno.test(`the classes ${classes} are ordered and encoded`, () => {
    assert.deepEqual(findClasses(profile(column), "y"), classes);
    assert.deepEqual(encodeLabels(column, { classes }), Int8Array.from(labels));
  });
}

Deno.test("a label that is none of the classes is -1", () => {
  assert.deepEqual([...encodeLabels(textColumn(["new", "a"]), { classes: ["a"] })], [-1, 0]);
});

Deno.test("what cannot be a label is rejected with the cause", () => {
  for (
    const [column, message] of [
      [numbers(900, (i) => i % 300 / 7), /continuous: it has 300 distinct/],
      [numbers(5000, (i) => i), /over 1,000/],
      [numbers(40, (i) => 1000 + i), /id or an amount/],
      [numberColumn([1, Infinity]), /Infinity/],
      [textColumn(["a", "a", null]), /a single class, "a"/],
      [textColumn([null]), /missing in every row/],
      [textColumn([]), /no rows/],
    ]
  ) assert.throws(() => findClasses(profile(column), "y"), { name: "UserError", message });
  assert.equal(findClasses(profile(numbers(1000, (i) => i % 100)), "y").length, 100);
});

Deno.test("positive is found as typed, and defaults to the last class", async () => {
  for (
    const [column, typed, positive] of [
      [textColumn(["007", "7", "7", "x"]), "007", 1],
      [numberColumn([-1, 1]), "'-1'", 0],
      [numberColumn([1, 2]), "+1.0", 0],
      [booleanColumn([true, false]), "False", 0],
      [textColumn(["no", "no", "yes"]), undefined, 1],
    ]
  ) {
    const label = typed ? `{ column: y, positive: ${typed} }` : "y";
    assert.equal((await planOf({ label }, { profile: profile(column) })).label.positive, positive);
  }
});
