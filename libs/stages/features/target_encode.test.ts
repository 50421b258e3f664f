import assert from "node:assert/strict";
import { targetEncode } from "./target_encode.ts";
import {
  apply,
  applyTraining,
  assertClose,
  cells,
  noticesOf,
  tableOf,
} from "./testdata/helpers.ts";

const options = { columns: ["g"] };
const labelled = (labels, classes = [0, 1], positive = 1) => ({
  label: { classes, positive, labels },
});

Deno.test("two classes give the share of the positive one, and more give every share", () => {
  const [train, test] = [tableOf({ g: ["a", "a", "a", "b"] }), tableOf({ g: ["a", "b", "new"] })];
  const encoded = (...label) =>
    cells(apply(targetEncode, options, train, test, labelled(...label)), "g");
  assertClose(encoded([1, 1, 0, 0]), [2 / 3, 0, 1 / 2]);
  assertClose(encoded([1, 1, 0, 0], [0, 1], 0), [1 / 3, 1, 1 / 2]);
  assertClose(encoded([0, 2, 2, 1], [0, 1, 2]), [[1 / 3, 0, 2 / 3], [0, 1, 0], [
    1 / 4,
    1 / 4,
    1 / 2,
  ]]);
});

Deno.test("a training row's encoding does not depend on its own label, nor on its copies'", () => {
  const once = tableOf({ g: Array.from({ length: 30 }, (_, i) => `c${i % 7}`) });
  const table = once.take([...once.rowIds].flatMap((row) => [row, row]));
  const encoded = (flipped) => {
    const labels = Array.from(table.rowIds, (row) => Number((row % 3 === 0) !== (row === flipped)));
    return cells(
      applyTraining(targetEncode, { ...options, smoothing: 1 }, table, labelled(labels)),
      "g",
    );
  };
  const before = encoded();
  for (const row of once.rowIds) {
    const after = encoded(row);
    assert.deepEqual(after.slice(2 * row, 2 * row + 2), before.slice(2 * row, 2 * row + 2));
    assert.notDeepEqual(after, before);
  }
});

Deno.test("an unseen value is reported", () => {
  const [train, test] = [tableOf({ g: ["a", "b"] }), tableOf({ g: ["A", null, "a"] })];
  const notices = noticesOf(targetEncode, options, train, test, labelled([0, 1]));
  assert.deepEqual(notices.map(({ data }) => data), [{ column: "g", rows: 1, example: "A" }]);
});
