import assert from "node:assert/strict";
import { lines, read } from "../testing/read.ts";
import { encode } from "../text/bytes.ts";
import { TextPool } from "./text_pool.ts";

Deno.test("room for texts to come is not counted, since a table's size is projected from it", () => {
  const pool = new TextPool();
  for (let i = 0; i < 1000; i++) pool.intern(encode(`id${i}`));
  const before = pool.byteLength;
  pool.reserve(100);
  assert.deepEqual([pool.byteLength, pool.intern(encode("id7"))], [before, 7]);
});

Deno.test("a column of many ids keeps each, and knows one that comes again", async () => {
  const count = 150_000;
  const { rows, schema } = await read(`id,y\n${lines(count + 1, (i) => `é${i % count},0`)}`);
  assert.ok(rows.every(([id], i) => id === `é${i % count}`));
  assert.equal(schema[0].categories, count);
});
