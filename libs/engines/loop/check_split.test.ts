import assert from "node:assert/strict";
import { checkSplit } from "./check_split.ts";

const rows = (...list) => Uint32Array.from(list);
const GOOD = { train: [rows(0), rows(1)], validation: rows(2), test: rows(3) };

for (
  const [change, message] of [
    [{ train: rows(0, 1) }, /must return \{ train: \[Uint32Array\]/],
    [{ test: [3] }, /must return/],
    [{ test: rows(4) }, /row 4, but the rows run from 0 to 3/],
    [{ test: rows() }, /no test rows/],
    [{ train: [rows(), rows()] }, /no training rows/],
    [{ test: rows(1) }, /row 1 both to learn from and to test on/],
    [{ test: rows(2) }, /row 2 both to learn from and to test on/],
  ]
) {
  Deno.test(`a split is rejected: ${message.source}`, () => {
    checkSplit(GOOD, 4);
    assert.throws(() => checkSplit({ ...GOOD, ...change }, 4), message);
  });
}

Deno.test("a loop that says so may test on its training rows", () => {
  assert.doesNotThrow(() => checkSplit({ train: [rows(0, 1)], test: rows(0, 1) }, 2, true));
});
