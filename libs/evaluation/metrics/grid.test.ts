import assert from "node:assert/strict";
import { seededRandom } from "@perspec/random";
import { gridKey, gridPoint } from "./grid.ts";

function nextAbove(value) {
  const bits = new BigInt64Array(Float64Array.of(value).buffer);
  bits[0]++;
  return new Float64Array(bits.buffer)[0];
}

Deno.test("a decimal threshold parts the probabilities exactly as a comparison does", () => {
  const thresholds = [
    0.1,
    0.5,
    0.9,
    0.57,
    0.0450001,
    0.500000001,
    1e-12,
    3.7e-12,
    0.99999999999993,
  ];
  for (let n = 1; n < 1000; n++) {
    thresholds.push(n / 1e3, n / 1e7, (1e5 - n) / 1e5, (1e15 - n) / 1e15);
  }
  for (const threshold of thresholds) {
    assert.equal(gridPoint(gridKey(threshold)), threshold);
    assert.ok(gridKey(nextAbove(threshold)) > gridKey(threshold), String(threshold));
  }
});

Deno.test("keys are whole numbers in the order of the values, whatever their size and sign", () => {
  const random = seededRandom(1, "grid");
  const sizes = Array.from({ length: 3000 }, () => 10 ** (620 * random() - 310));
  const values = [0, 1, Infinity, ...sizes, ...sizes.map((size) => 1 - size)]
    .flatMap((value) => [value, -value]).sort((a, b) => a - b);
  const keys = [NaN, ...values].map(gridKey);
  assert.ok(keys.every((key) => Number.isSafeInteger(2 * key + 1) && key >= 0));
  assert.deepEqual(keys, keys.toSorted((a, b) => a - b));
});
