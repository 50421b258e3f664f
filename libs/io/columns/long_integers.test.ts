import assert from "node:assert/strict";
import * as fc from "fast-check";
import { exactNumbers, fromWords } from "./long_integers.ts";

/** Integers near the powers of two at which a type ends. */
const integers = (...powers) =>
  fc.array(
    fc.tuple(fc.constantFrom(...powers), fc.constantFrom(1n, -1n), fc.bigInt(-2n, 2n))
      .map(([power, sign, step]) => sign * 2n ** BigInt(power) + step),
    { maxLength: 3 },
  );

const isSafe = (value) => Number.isSafeInteger(Number(value));

Deno.test("integers of 128 bits are exact, or else infinite", () => {
  fc.assert(
    fc.property(integers(0, 31, 32, 53, 63, 64, 96), (values) => {
      const halves = BigInt64Array.from(values.flatMap((value) => [value, value >> 64n]));
      assert.deepEqual(
        [...fromWords(new Int32Array(halves.buffer), 4)],
        values.map((value) => isSafe(value) ? Number(value) : Infinity),
      );
    }),
    { seed: 1, numRuns: 1000 },
  );
});

Deno.test("64-bit integers, signed or not, become numbers only if all are exact", () => {
  const types = fc.constantFrom(BigInt64Array, BigUint64Array);
  fc.assert(
    fc.property(integers(0, 31, 32, 53, 63), types, (values, Type) => {
      const cells = Type.from(values);
      const numbers = exactNumbers(cells);
      assert.deepEqual(
        numbers && [...numbers],
        cells.every(isSafe) ? Array.from(cells, Number) : undefined,
      );
    }),
    { seed: 1, numRuns: 1000 },
  );
});
