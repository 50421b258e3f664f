import assert from "node:assert/strict";
import { cleanRows, generate, leakContext, SEEDS } from "../testdata/tables.ts";
import { labelLeaks } from "./label_leak.ts";

const leaksIn = (rows, overrides) =>
  labelLeaks(leakContext(rows, overrides)).map(({ data }) => `${data.column}: ${data.rule}`);

const PLANTED = {
  "the label in other words": ["copy", ({ y }) => y ? "left" : "stayed"],
  "a copy with 1% of errors": ["copy", ({ y, i }) => i % 100 === 0 ? 1 - y : y],
  "the label plus a little noise": ["copy", ({ y, random }) => y + random() / 10],
  "codes that each belong to one class": ["values", ({ y, i }) => 2 * (i % 3) + y],
  "a measurement that the label was cut from": ["boundary", ({ y, random }) => y + random()],
};

for (const [name, [rule, cell]] of Object.entries(PLANTED)) {
  Deno.test(`label leak: ${name}`, () => {
    assert.deepEqual(leaksIn(cleanRows(600, 1, (row) => ({ x: cell(row) }))), [`x: ${rule}`]);
  });
}

Deno.test("two leaks do not hide each other", () => {
  const rows = cleanRows(600, 1, ({ y, random }) => ({ x: y + random(), z: random() - y }));
  assert.deepEqual(leaksIn(rows).sort(), ["x: boundary", "z: boundary"]);
});

Deno.test("a copy of a rare class is found in a large table, from a sample", () => {
  const rows = generate(20_000, 1, (random, i) => {
    const y = Number(i % 200 === 0);
    return { a: random(), x: y, y };
  });
  const [{ message }] = labelLeaks(leakContext(rows));
  assert.match(message, /"x" alone gives the label in all \d+ sampled rows/);
});

Deno.test("useful features, ids and columns that are not features are no leak", () => {
  for (const seed of SEEDS) {
    const rows = cleanRows(600, seed, ({ y, i, random }) => ({
      strong: y + 2 * random(),
      id: `row ${i}`,
      unused: y,
    }));
    assert.deepEqual(leaksIn(rows, { features: ["a", "b", "strong", "id"] }), []);
  }
});

Deno.test("classes that several features tell apart well are easy, and no leak", () => {
  for (const seed of SEEDS) {
    const measure = (y, random) => y + 1.06 * random();
    const rows = cleanRows(600, seed, ({ y, random }) => ({
      length: measure(y, random),
      width: measure(y, random),
    }));
    assert.deepEqual(leaksIn(rows), []);
  }
});

Deno.test("a perfect match in a handful of rows may be chance", () => {
  const rows = generate(8, 1, (random, i) => ({ a: random(), x: i % 2, y: i % 2 }));
  assert.deepEqual(leaksIn(rows), []);
});
