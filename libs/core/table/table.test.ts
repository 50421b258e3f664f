import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import * as fc from "fast-check";
import {
  booleanColumn,
  compareText,
  numberColumn,
  PackedDictionary,
  schemaOf,
  sortNumbers,
  Table,
  textColumn,
  toMatrix,
  vectorColumn,
} from "./mod.ts";

const vectors = vectorColumn(3, [
  { kind: "dense", width: 2, values: Int8Array.of(1, 2, 3, 4, 5, 6) },
  { kind: "oneHot", width: 2, slots: Int8Array.of(1, -1, 0), scale: Float64Array.of(7, 8) },
  {
    kind: "sparse",
    width: 2,
    offsets: Uint32Array.of(0, 2, 2, 3),
    indices: Uint32Array.of(0, 1, 1),
    values: Float64Array.of(9, 10, NaN),
  },
]);

const table = Table.of([
  ["__proto__", numberColumn([1.5, null, 3])],
  ["text", textColumn(["a", "b", null])],
  ["flag", booleanColumn([true, false, true])],
  ["vector", vectors],
]);

const ROWS = [
  [1.5, "a", true, [1, 2, 0, 8, 9, 10]],
  [null, "b", false, [3, 4, 0, 0, 0, 0]],
  [3, null, true, [5, 6, 7, 0, 0, NaN]],
];

const cellsOf = (table) =>
  Array.from(table.rowIds, (_, row) => table.names.map((name) => table.cell(row, name)));

Deno.test("rows taken from rows taken are those rows, with their ids", async () => {
  const picks = fc.array(fc.nat(), { minLength: 1, maxLength: 6 });
  await fc.assert(
    fc.property(picks, picks, (some, others) => {
      const first = some.map((row) => row % 3);
      const second = others.map((row) => row % first.length);
      const taken = table.take(first).take(second);
      assert.deepEqual([...taken.rowIds], second.map((row) => first[row]));
      assert.deepEqual(cellsOf(taken), second.map((row) => ROWS[first[row]]));
    }),
    { seed: 1 },
  );
});

Deno.test("a table crosses to another thread whole", () => {
  const dictionary = new PackedDictionary(new TextEncoder().encode("é中"), Uint32Array.of(0, 2, 5));
  const packed = table.with("text", { type: "text", codes: Int8Array.of(1, 0, -1), dictionary });
  const arrived = Table.fromShared(structuredClone(packed.share()));
  assert.deepEqual(arrived.texts("text"), ["中", "é", null]);
  assert.deepEqual(cellsOf(arrived), cellsOf(packed));
});

Deno.test("the schema counts missing values of every type", () => {
  assert.deepEqual(schemaOf(table).map(({ missing }) => missing), [1, 1, 0, 1]);
});

Deno.test("a matrix has the zeros written out", () => {
  assert.deepEqual([...toMatrix(vectors).data], ROWS.flatMap((row) => row[3]));
});

Deno.test("a column of the wrong length or type is rejected by name", () => {
  assert.throws(() => table.with("short", numberColumn([1])), /"short" has 1 rows.* 3/);
  assert.throws(() => table.numbers("text"), /"text" holds text/);
});

Deno.test("texts compare as their UTF-8 bytes do", async () => {
  const text = fc.string({
    unit: fc.constantFrom("a", "B", "é", "\uFF5E", "😀", "😁"),
    maxLength: 3,
  });
  await fc.assert(
    fc.property(text, text, (a, b) => {
      assert.equal(Math.sign(compareText(a, b)), Buffer.compare(Buffer.from(a), Buffer.from(b)));
    }),
    { seed: 1, numRuns: 500 },
  );
});

Deno.test("sortNumbers sorts as a typed array does", async () => {
  const odd = fc.constantFrom(-0, 0.5, NaN, Infinity, 2 ** 30, -(2 ** 30), 2 ** 32);
  const lists = fc.tuple(
    fc.array(fc.integer({ min: -9, max: 9 })),
    fc.array(odd, { maxLength: 1 }),
  );
  await fc.assert(
    fc.property(lists, (parts) => {
      const values = Float64Array.from(parts.flat());
      assert.deepEqual([...sortNumbers(values.slice())], [...values.sort()]);
    }),
    { seed: 1, numRuns: 300 },
  );
});

Deno.test("a text column is made from any iterable", () => {
  assert.deepEqual(textColumn(new Set(["a", null, "b"])), textColumn(["a", null, "b"]));
});

Deno.test("row ids are right when rows are taken by ids, and outlast a change to the caller's array", () => {
  const table = Table.of([["x", numberColumn([10, 11, 12, 13])]]);
  const rows = Uint32Array.of(3, 1);
  const part = table.take(rows);
  rows.fill(0);
  assert.deepEqual([...part.rowIds], [3, 1]);
  assert.deepEqual([...table.take(part.rowIds).rowIds], [3, 1]);
  assert.deepEqual([...table.take([0, 2, 1, 3]).take(part.rowIds).rowIds], [3, 2]);
});
