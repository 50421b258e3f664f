import assert from "node:assert/strict";
import { byteSize, counted, grouped, listed, quoted } from "./wording.ts";

Deno.test("thousands are grouped as Intl groups them", () => {
  for (const count of [0, 999, 1000, -123_456, 12_345_678, Number.MAX_SAFE_INTEGER]) {
    assert.equal(grouped(count), count.toLocaleString("en-US"));
  }
});

Deno.test("only a count of one is singular", () => {
  assert.deepEqual([0, 1, 1200].map((n) => counted(n, "row")), ["0 rows", "1 row", "1,200 rows"]);
  assert.equal(counted(2, "class", "classes"), "2 classes");
});

Deno.test("quoted text cannot break a line or control the terminal, and is cut short", () => {
  assert.equal(quoted('a"\n\x1b[2J'), String.raw`"a\"\n\u001b[2J"`);
  assert.equal(quoted("x".repeat(60)), `"${"x".repeat(60)}"`);
  assert.equal(quoted("x".repeat(61)), `"${"x".repeat(57)}..."`);
  assert.deepEqual([1.5, null].map(quoted), ["1.5", "null"]);
});

Deno.test("a long list ends in the number of the rest", () => {
  assert.equal(listed(["a", "b"], 2), "a, b");
  assert.equal(listed(Array(1202).fill("a"), 2), "a, a and 1,200 more");
});

Deno.test("a size has the largest unit that it reaches", () => {
  assert.deepEqual(
    [0, 1023, 1536, 2 ** 25, 2 ** 51].map(byteSize),
    ["0 bytes", "1023 bytes", "1.5 KiB", "32 MiB", "2048 TiB"],
  );
});
