import assert from "node:assert/strict";
import { clip, displayWidth, formatCell, stripControlCharacters, wrap } from "./text.ts";

Deno.test("wide characters take two columns, and combining marks none", () => {
  const widths = {
    "León": 4,
    "Leo\u0301n": 4,
    "東京": 4,
    "서울": 4,
    "ｶﾅ": 2,
    "ภาษาที่": 5,
    "❤️": 2,
    "👨‍👩‍👧": 2,
    "0.5 → 1": 7,
  };
  for (const [text, width] of Object.entries(widths)) assert.equal(displayWidth(text), width, text);
  assert.equal(displayWidth("서울".normalize("NFD")), 4);
});

Deno.test("clip keeps whole characters, and marks what it cuts", () => {
  assert.equal(clip("balance", 7), "balance");
  assert.equal(clip("balance", 5), "bala…");
  assert.equal(clip("東京都庁", 6), "東京…");
  assert.equal(clip("👨‍👩‍👧👨‍👩‍👧", 3), "👨‍👩‍👧…");
});

Deno.test("wrap breaks at spaces, and anywhere in a script that has none", () => {
  assert.deepEqual(wrap("one two three four", 9, "  "), ["one two", "  three", "  four"]);
  assert.deepEqual(wrap("see a/long/path/to/a/file", 9), ["see", "a/long/path/to/a/file"]);
  assert.deepEqual(wrap("東京都庁舎", 4), ["東京", "都庁", "舎"]);
  assert.deepEqual(wrap("東京都 x", 8, "    "), ["東京", "    都 x"]);
  assert.deepEqual(wrap("  東京 x", 20), ["  東京 x"]);
});

Deno.test("no control character reaches the terminal", () => {
  assert.equal(stripControlCharacters("a\x1b[2J\tb\n"), "a�[2J b↵");
});

Deno.test("a cell shows six digits, a whole integer, or nothing", () => {
  assert.deepEqual(
    [1 / 3, 123456789, null, false, [0.5, 2]].map(formatCell),
    ["0.333333", "123456789", "", "false", "[0.5, 2]"],
  );
});
