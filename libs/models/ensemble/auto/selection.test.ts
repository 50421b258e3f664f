import assert from "node:assert/strict";
import { denseColumn, denseRow, sparseColumn, vectorColumn } from "@perspec/table";
import { chooseFeatures, MAX_UNSELECTED, selectFeatures } from "./selection.ts";

const entries = (...indices) => ({ indices, values: indices.map((index) => index + 1) });
const featuresOf = (sparseWidth) =>
  vectorColumn(3, [
    ...denseColumn([[0.5, 1, 0, 2], [0.5, 2, 0, 2], [0.5, 3, 7, 0]]).parts,
    { kind: "oneHot", width: 3, slots: Int32Array.of(0, 0, 1) },
    ...sparseColumn([entries(2, 5, 9), entries(2, 5), entries(2, 8, 9)], sparseWidth).parts,
  ]);

Deno.test("wide features lose what is constant or in one row, but no one-hot slot", () => {
  assert.deepEqual([...chooseFeatures(featuresOf(MAX_UNSELECTED))], [1, 3, 4, 5, 6, 12, 16]);
  assert.equal(chooseFeatures(featuresOf(10)), undefined);
  assert.equal(chooseFeatures(sparseColumn([entries(1), entries(2)], 5000)), undefined);
});

Deno.test("selected features keep their values, however the rows are stored", () => {
  const stored = featuresOf(10);
  const rowsOf = (column) => [0, 1, 2].map((row) => [...denseRow(column, row)]);
  for (const selected of [[1, 3, 4, 5, 6, 12, 16], [5], [0, 1, 2, 3, 15]]) {
    const expected = rowsOf(stored).map((row) => selected.map((at) => row[at]));
    for (const features of [stored, denseColumn(rowsOf(stored))]) {
      assert.deepEqual(rowsOf(selectFeatures(features, Uint32Array.from(selected))), expected);
    }
  }
});
