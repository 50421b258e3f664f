import assert from "node:assert/strict";
import { keptRowIndices } from "@perspec/plugin";
import { joinRows, partitionSizes } from "./rows.ts";

const PARTITIONS = [[7, 2], [], [5, 0, 9]].map((rows) => Uint32Array.from(rows));

Deno.test("the rows that a stage keeps are traced to their positions and partitions", () => {
  const joined = joinRows(PARTITIONS);
  assert.deepEqual([...joined], [7, 2, 5, 0, 9]);
  assert.deepEqual([...keptRowIndices(joined, [2, 5, 9])], [1, 2, 4]);
  assert.deepEqual(partitionSizes(PARTITIONS, [2, 5, 9]), [1, 0, 2]);
  assert.deepEqual(partitionSizes(PARTITIONS, [2, 2, 9, 9, 9]), [2, 0, 3]);
  assert.deepEqual([...keptRowIndices(joined, [2, 2, 9], true)], [1, 1, 4]);
});

Deno.test("rows that a stage reorders, repeats or invents are rejected", () => {
  for (const kept of [[5, 2], [2, 2], [3]]) {
    assert.throws(() => keptRowIndices(joinRows(PARTITIONS), kept), /reordered or renumbered/);
  }
});
