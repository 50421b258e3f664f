import assert from "node:assert/strict";
import * as fc from "fast-check";
import { exp, log } from "./math.ts";

const RUNS = { seed: 1, numRuns: 20_000 };

function assertNear(actual, expected) {
  const slack = Math.max(2 * Number.EPSILON * Math.abs(expected), Number.MIN_VALUE);
  assert.ok(actual === expected || Math.abs(actual - expected) <= slack, `${actual} ${expected}`);
}

Deno.test("exp and log agree with the engine's, to rounding", () => {
  const evenly = fc.integer({ min: -7.5e8, max: 7.2e8 }).map((n) => n / 1e6);
  fc.assert(fc.property(evenly, (x) => assertNear(exp(x), Math.exp(x))), RUNS);
  const positive = fc.oneof(fc.double({ min: 0, noNaN: true }), evenly.map(Math.abs));
  fc.assert(fc.property(positive, (x) => assertNear(log(x), Math.log(x))), RUNS);
});

Deno.test("exp and log have the standard special values", () => {
  assert.deepEqual([0, -Infinity, Infinity, NaN].map(exp), [1, 0, Infinity, NaN]);
  assert.deepEqual([1, 0, Infinity, -1, NaN].map(log), [0, -Infinity, Infinity, NaN, NaN]);
});
