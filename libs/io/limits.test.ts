import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { csv } from "./csv/csv.ts";
import { libsvm } from "./libsvm/libsvm.ts";
import { encode } from "./text/bytes.ts";
import { errorOf, fileOf, lines, read } from "./testing/read.ts";
import { workbookOf } from "./testing/write.ts";

Deno.test("a cell of 30 MiB is read, and a row beyond 32 MiB is rejected", async () => {
  const withCell = (length) => `a,b\n1,2\n3,"${"x".repeat(length)}"\n`;
  assert.equal((await read(withCell(30 * 2 ** 20))).rows[1][1].length, 30 * 2 ** 20);
  assert.match(await errorOf(withCell(34 * 2 ** 20)), /:3:1: This row is longer than 32 MiB/);
});

Deno.test("100,000 columns are read, and one more is rejected", async () => {
  const wide = (columns) => lines(2, () => Array(columns).fill(7).join());
  assert.equal((await read(wide(100_000))).names.length, 100_000);
  assert.match(await errorOf(wide(100_001)), /:1:1: There are more than 100,000 columns/);
});

Deno.test("a LIBSVM index beyond 16,777,216 is rejected", async () => {
  const { table } = await libsvm.read(fileOf(encode("1 16777216:1\n")), {}, {});
  assert.equal(table.column("features").width, 2 ** 24);
  for (const index of ["16777217", "9".repeat(400)]) {
    assert.match(await errorOf(`1 ${index}:1\n`), /:1:3: .*limit of 16,777,216/);
  }
});

Deno.test("a small file that unpacks to a vast one is rejected", async () => {
  const member = gzipSync(`1,${"x".repeat(2 ** 18)}\n`.repeat(16));
  assert.match(await errorOf(Buffer.concat(Array(80).fill(member))), /over 500 times its size/);

  const book = Buffer.from(workbookOf([["a"], [1]]));
  const sizeOfSheet = book.lastIndexOf("PK\x01\x02") + 24;
  book.writeUInt32LE(2 ** 31, sizeOfSheet);
  assert.match(await errorOf(book), /over 500 times its size/);
});

Deno.test("data beyond the machine's memory is rejected from its first rows", async () => {
  const size = 2 ** 46;
  const row = (i) => Array(2000).fill(i).join();
  const wide = { ...fileOf(encode(lines(3, row))), size: size / 16 };
  await assert.rejects(csv.read(wide, csv.options.parse({}), {}), /of memory[^]*--engine spark/);
  const long = { ...fileOf(encode("a,b\n1,2\n")), size };
  await assert.rejects(csv.read(long, csv.options.parse({}), {}), /2,147,483,647 rows/);
  const sparse = { ...fileOf(encode(lines(70_000, () => "1 1:1"))), size };
  await assert.rejects(libsvm.read(sparse, {}, {}), /of memory/);
});
