import assert from "node:assert/strict";
import { unseenCategories } from "@perspec/plugin";
import { seededRandom } from "@perspec/random";
import { denseColumn, numberColumn, Table, textColumn } from "@perspec/table";
import { checkInputs, InputMonitor } from "./input_monitor.ts";
import { modelInput, withoutUnusedTexts } from "./model_input.ts";

const random = seededRandom(1, "drift");
const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
const draw = (count, next) => Array.from({ length: count }, next);

const inputOf = (column) => modelInput({ name: "x", type: column.type }, column);
const tableOf = (column) => Table.of([["x", column]]);
const kinds = (warnings) => warnings.map(({ code, data }) => data.subject ?? code);

function driftOf(trained, values) {
  return kinds(checkInputs([trained], tableOf(numberColumn(values))));
}

const DISTRIBUTIONS = {
  normal,
  age: () => Math.round(40 + 10 * normal()),
  income: () => Math.exp(10 + normal()),
  mostlyZero: () => random() < 0.9 ? 0 : Math.ceil(5 * random()),
  fraction: random,
  gappy: () => random() < 0.3 ? null : 100 * random(),
};

for (const [name, next] of Object.entries(DISTRIBUTIONS)) {
  Deno.test(`drift is found in another unit, and not in more of the same: ${name}`, () => {
    const trained = inputOf(numberColumn(draw(2000, next)));
    for (const rows of [1, 3, 30, 1000]) {
      for (let i = 0; i < 50; i++) assert.deepEqual(driftOf(trained, draw(rows, next)), []);
    }
    for (const factor of [1000, 100, 0.01, 0.001]) {
      const rescaled = draw(200, next).map((x) => x && x * factor);
      assert.deepEqual(driftOf(trained, rescaled), ["scale"], `× ${factor}`);
    }
    assert.deepEqual(driftOf(trained, draw(20, () => null)), ["missing"]);
  });
}

Deno.test("a shift is drift, and a subgroup or one outlier is not", () => {
  const celsius = draw(500, () => 15 + 8 * normal());
  const trained = inputOf(numberColumn(celsius));
  assert.deepEqual(driftOf(trained, celsius.map((x) => x + 273)), ["scale"]);
  assert.deepEqual(driftOf(trained, celsius.filter((x) => x > 25)), []);
  assert.deepEqual(driftOf(trained, [...celsius, 1e9]), []);
});

Deno.test("vectors on another scale are drift", () => {
  const pixels = draw(20, () => draw(16, () => Math.floor(256 * random())));
  const check = (rows) => checkInputs([inputOf(denseColumn(pixels))], tableOf(denseColumn(rows)));
  assert.deepEqual(check(pixels.slice(0, 1)), []);
  assert.deepEqual(kinds(check([pixels[0].map((x) => x / 255)])), ["scale"]);
});

Deno.test("unseen categories are counted once a row, over all batches", () => {
  const monitor = new InputMonitor([inputOf(textColumn(["a", "b", null]))]);
  const reported = unseenCategories({ column: "x", rows: 2, example: "A" });
  monitor.add(tableOf(textColumn(["a", "A", "A", null])), [reported, reported]);
  assert.deepEqual(kinds(monitor.warnings()), ["unseen-categories"]);
  const [unseen, drift] = monitor.add(tableOf(textColumn(["B", "B"]))).warnings();
  assert.deepEqual(unseen.data, { column: "x", rows: 4, of: 6, example: "A" });
  assert.deepEqual([drift.code, drift.data.subject], ["input-drift", "categories"]);
});

Deno.test("an input lists only the texts that a stage has stored", () => {
  const textsKept = (state) =>
    withoutUnusedTexts([inputOf(textColumn(["a", "b", "c"]))], [{ state }])[0].texts;
  assert.deepEqual(textsKept({ categories: [["b", "a"]] }), ["a", "b"]);
  assert.deepEqual(textsKept({ means: { a: 1, b: 0, c: 0 } }), ["a", "b", "c"]);
  assert.equal(textsKept({ vocabulary: ["a"], idf: Float64Array.of(1) }), undefined);
});
