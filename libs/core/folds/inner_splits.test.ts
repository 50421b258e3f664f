import assert from "node:assert/strict";
import { seededRandom } from "@perspec/random";
import { drawFolds, drawValidation } from "./inner_splits.ts";

const range = (count, value = (row) => row) => Array.from({ length: count }, (_, i) => value(i));
const valuesIn = (rows, values) => Array.from(rows, (row) => values[row]);

function setting(seed = 0, options = {}) {
  const codes = [];
  return { ...options, random: seededRandom(seed), warn: ({ code }) => codes.push(code), codes };
}

/** Rows in no order, some of them copies, with groups or times or both or neither. */
function drawRows(seed) {
  const random = seededRandom(seed, "rows");
  const below = (count) => Math.floor(random() * count);
  const count = 60 + below(100);
  const sources = range(2 * count, (row) => seed % 2 ? below(count) : row);
  const ofSource = (size) => valuesIn(sources, range(2 * count, () => below(size)));
  const [hasGroups, hasTimes] = [seed & 2, seed & 4];
  return {
    sources,
    labels: ofSource(3),
    groups: hasGroups ? ofSource(hasTimes ? 200 : 20) : undefined,
    times: hasTimes ? ofSource(50) : undefined,
    gap: below(5),
  };
}

Deno.test("no split divides a group or a row's copies, or trains on later rows", () => {
  for (let seed = 0; seed < 200; seed++) {
    const rows = drawRows(seed);
    const given = setting(seed);
    const folds = drawFolds(rows, 4, given);
    assert.deepEqual([folds.length, given.codes], [4, []], `seed ${seed}`);
    for (const { train, validation } of [...folds, drawValidation(rows, given)]) {
      assert.ok(train.length > 0 && validation.length > 0);
      for (const keys of [rows.sources, rows.groups].filter(Boolean)) {
        assert.ok(
          new Set(valuesIn(train, keys)).isDisjointFrom(new Set(valuesIn(validation, keys))),
        );
      }
      if (rows.times) {
        const [earlier, later] = [train, validation].map((part) => valuesIn(part, rows.times));
        assert.ok(Math.max(...earlier) < Math.min(...later));
      } else assert.equal(train.length + validation.length, rows.sources.length);
    }
    const heldOut = folds.flatMap(({ validation }) => [...validation]);
    assert.equal(new Set(heldOut).size, rows.times ? heldOut.length : rows.sources.length);
  }
});

Deno.test("folds are stratified, and keepClasses never holds out a class's only row", () => {
  const labels = range(31, (row) => row === 30 ? 2 : Number(row % 3 === 0));
  const folds = drawFolds({ sources: range(31), labels }, 5, setting(1, { keepClasses: true }));
  assert.deepEqual(
    folds.map(({ validation }) => valuesIn(validation, labels).sort().join("")),
    range(5, () => "000011"),
  );
});

Deno.test("windows of time grow, the latest first, and leave out the gap", () => {
  const rows = { sources: range(12), times: range(12, (row) => 11 - row), gap: 1 };
  const folds = drawFolds(rows, 2, setting(0, { initialShare: 0.5 }));
  assert.deepEqual(
    folds.map(({ train, validation }) => [train, validation].map((part) => [...part])),
    [[[4, 5, 6, 7, 8, 9, 10, 11], [0, 1, 2]], [[7, 8, 9, 10, 11], [3, 4, 5]]],
  );
});

Deno.test("a tenth is held out by default, or 30 groups if they are at most 0.3 of all", () => {
  const heldOut = (groups, options) =>
    drawValidation(
      { sources: range(1000), groups: groups && range(1000, (row) => row % groups) },
      setting(0, options),
    ).validation.length;
  assert.deepEqual(
    [heldOut(), heldOut(500), heldOut(200), heldOut(50), heldOut(50, { fraction: 0.1 })],
    [100, 100, 150, 300, 100],
  );
});

for (const key of ["groups", "times"]) {
  Deno.test(`too few ${key} give fewer folds, or random ones, with a warning`, () => {
    function foldsAndWarnings(distinct) {
      const given = setting();
      const rows = { sources: range(30), [key]: range(30, (row) => row % distinct) };
      return [drawFolds(rows, 5, given).length, given.codes];
    }
    assert.deepEqual(foldsAndWarnings(3), [key === "groups" ? 3 : 2, ["inner-folds-reduced"]]);
    assert.deepEqual(foldsAndWarnings(1), [5, ["inner-split-random"]]);
  });
}
