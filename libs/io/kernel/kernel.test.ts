import assert from "node:assert/strict";
import * as fc from "fast-check";
import { encode } from "../text/bytes.ts";
import { Kernel } from "./kernel.ts";

/** Parses a cell at the very start of the text, and again behind other digits. */
function parsed(text) {
  const [first, later] = ["", "1.5e-7,9"].map((before) => {
    const kernel = Kernel.get();
    kernel.load(encode(`${before}${text}\n`));
    return kernel.run.parseNumber(before.length, before.length + text.length, 0x2e);
  });
  assert.equal(first, later);
  return first;
}

const SETTINGS = { seed: 1, numRuns: 20_000 };
const digits = (maxLength) =>
  fc.string({ unit: fc.constantFrom(..."0123456789"), minLength: 1, maxLength, size: "max" });

Deno.test("every double reads back to the bit", async () => {
  const finite = { noNaN: true, noDefaultInfinity: true };
  const doubles = fc.oneof(fc.double(finite), fc.double({ ...finite, min: 1e-3, max: 1e6 }));
  await fc.assert(
    fc.property(doubles, fc.integer({ min: 0, max: 20 }), (value, places) => {
      for (const text of [value.toExponential(), value.toExponential(places)]) {
        assert.equal(parsed(text), Number(text));
      }
    }),
    SETTINGS,
  );
});

Deno.test("any digits are rounded as JavaScript rounds them", async () => {
  const exponent = fc.option(fc.integer({ min: -330, max: 330 }), { freq: 2 });
  await fc.assert(
    fc.property(fc.constantFrom("", "-", "+"), digits(18), digits(18), exponent, (s, a, b, e) => {
      const text = `${s}${a}.${b}${e === null ? "" : `E${e}`}`;
      assert.equal(parsed(text), Number(text));
    }),
    SETTINGS,
  );
});

Deno.test("short numbers, which take their own path, are exact", async () => {
  for (const text of ["0", "7", "5.", ".5", "99999999", "9999.999", "-0.01", "+12", "-0"]) {
    assert.equal(parsed(text), Number(text));
  }
  await fc.assert(
    fc.property(digits(4), digits(4), (a, b) => parsed(`${a}.${b}`) === Number(`${a}.${b}`)),
    SETTINGS,
  );
});

Deno.test("halfway cases round to even", () => {
  for (const text of ["9007199254740993.0", "9007199254740995.0", "4503599627370496.5", "1e23"]) {
    assert.equal(parsed(text), Number(text));
  }
});

Deno.test("what is taken for a number is one, and codes are not taken", async () => {
  await fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(..."0019..eE+-x:/,") }), (text) => {
      const value = parsed(text);
      if (!Number.isNaN(value)) assert.equal(value, text.includes("x") ? NaN : Number(text));
    }),
    SETTINGS,
  );
  for (const code of ["01", "007", "0123", "9007199254740993", "1".repeat(40)]) {
    assert.equal(parsed(code), NaN);
  }
});
