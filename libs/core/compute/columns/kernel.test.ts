import assert from "node:assert/strict";
import * as fc from "fast-check";
import { RowLoops, toShared } from "@perspec/table";
import { KernelLoops } from "./kernel.ts";

const [plain, kernel] = [new RowLoops(), new KernelLoops()];
const TYPES = [Int8Array, Int16Array, Int32Array, Uint32Array, Float64Array, Array];
const SPECIAL = [-1, -2, -0, 1.5, 127, 40_000, 2 ** 31, NaN, Infinity, -Infinity];

/** On both sides of the least length that the kernel takes, and of the ends of its pieces. */
const length = fc.constantFrom(0, 7, 511, 512, 3001, 2 ** 14, 2 ** 14 + 1, 2 ** 15 + 3);

/** A function that gives so many numbers, which are mostly whole ones below a limit. */
const numbers = fc.record({
  type: fc.constantFrom(...TYPES),
  step: fc.integer({ min: 1, max: 10_000 }),
  odd: fc.array(fc.tuple(fc.nat(), fc.constantFrom(...SPECIAL))),
  isShared: fc.boolean(),
}).map(({ type, step, odd, isShared }) => (length, limit) => {
  const list = Array.from({ length: length + 1 }, (_, i) => (i * i * step) % 10_007 % limit);
  for (const [at, value] of odd) list[at % list.length] = value;
  if (type === Array) return list.slice(1);
  return (isShared ? toShared(type.from(list)) : type.from(list)).subarray(1);
});

const output = fc.constantFrom(...TYPES.slice(0, -1));

function holds(arbitraries, compute) {
  const property = fc.property(fc.tuple(...arbitraries), (values) => {
    assert.deepEqual(compute(kernel, ...values), compute(plain, ...values));
  });
  return fc.assert(property, { seed: 1, numRuns: 150 });
}

Deno.test("the kernel looks values up as JavaScript does", () =>
  holds([length, length, output, numbers, numbers], (loops, count, size, type, values, indices) => {
    const out = new type(count);
    loops.lookUp(out, values(size, 1000), indices(count, size + 2), NaN);
    return out;
  }));

Deno.test("the kernel keeps the codes that JavaScript does, in place too", () =>
  holds([length, fc.integer({ min: -1, max: 300 }), numbers], (loops, count, limit, codes) => {
    const out = Int32Array.from(codes(count, 400));
    loops.keepBelow(out, limit, out, -1);
    const other = new Int16Array(count);
    loops.keepBelow(other, limit, codes(count, 400), limit);
    return [out, other];
  }));

Deno.test("the kernel fills a range as JavaScript does", () =>
  holds([length, fc.nat()], (loops, count, start) => {
    const out = new Uint32Array(count);
    loops.fillRange(out, start);
    return out;
  }));

Deno.test("the kernel counts as JavaScript does", () =>
  holds(
    [length, fc.integer({ min: 1, max: 50 }), numbers, numbers],
    (loops, count, width, first, second) => {
      const classes = (make) => make(count, width).map((code) => code < width ? code : 0);
      return [
        loops.countCodes(first(count, width + 1), width),
        loops.countPairs(classes(first).map((code) => Math.max(code, 0)), classes(second), width),
      ];
    },
  ));

Deno.test("the kernel finds the largest of each row as JavaScript does", () =>
  holds(
    [length, fc.constantFrom(1, 2, 3, 1000), numbers],
    (loops, count, width, values) =>
      loops.argMaxByRow(Float64Array.from(values(count - count % width, 5)), width),
  ));

Deno.test("the kernel finds the first number outside bounds as JavaScript does", () =>
  holds(
    [length, numbers],
    (loops, count, values) => loops.firstOutside(Float64Array.from(values(count, 100)), 0, 127),
  ));

Deno.test("a table of values that is too large for the kernel is looked up all the same", () => {
  const values = new Float64Array(2 ** 20).map((_, i) => i / 2);
  const indices = new Uint32Array(2 ** 17).map((_, i) => 8 * i);
  const out = new Float64Array(indices.length);
  kernel.lookUp(out, values, indices, NaN);
  assert.deepEqual(out, new Float64Array(out.length).map((_, i) => 4 * i));
});
