import assert from "node:assert/strict";
import { errorOf, fixture, read, rowsOf, stream } from "../testing/read.ts";

// The values are those that testdata/make_fixtures.py gives to pyarrow and Spark.
for (const codec of ["none", "snappy", "gzip", "brotli", "zstd", "lz4"]) {
  Deno.test(`every kind of column from pyarrow, with ${codec}`, async () => {
    assert.deepEqual((await read(fixture(`types.${codec}.parquet`))).rows, [
      [1, 0.1, "é", true, "9007199254740993", "2024-01-31", 1.1, [1, 2], "0xff"],
      [null, null, "007", null, "9007199254740995", null, null, [NaN, NaN], "0xfe"],
      [-300, 2.5, null, false, "5", "1969-12-31", -0.03, [3, 4], "ab"],
    ]);
  });
}

Deno.test("Spark's dense and sparse vectors", async () => {
  const { rows } = await read(fixture("spark_vectors.parquet"));
  assert.deepEqual(rows, [[1, [1, 0, 2]], [0, [0, 5, 0]], [1, [0, 0, 0]]]);
});

Deno.test("a nested column is named, and columns passes over it", async () => {
  const bytes = fixture("nested.parquet");
  assert.match(await errorOf(bytes), /Column "address" holds nested[^]*under columns/);
  assert.deepEqual((await read(bytes, { columns: ["y"] })).rows, [[1], [0]]);
  assert.match(await errorOf(bytes, { columns: ["adress"] }), /no column "adress"[^]*"address"/);
});

Deno.test("a cut-off file is rejected, and so is a page that fails its checksum", async () => {
  const bytes = fixture("spark_vectors.parquet");
  bytes[bytes.indexOf(0x3f)] ^= 1;
  assert.match(await errorOf(bytes), /a page of column label is damaged/);
  assert.match(await errorOf(fixture("nested.parquet").subarray(0, 300)), /cut short/);
});

Deno.test("streaming reads a row group at a time, and just the columns of the training data", async () => {
  const like = [{ name: "id", type: "text" }];
  const batches = await stream(fixture("types.snappy.parquet"), { like });
  assert.deepEqual(batches.map(({ table }) => rowsOf(table)), [
    [["9007199254740993"], ["9007199254740995"]],
    [["5"]],
  ]);
});

Deno.test("decimals keep their digits", async () => {
  const { rows } = await read(fixture("decimals.parquet"));
  assert.ok(rows[0].includes(94107) && rows[1].includes("900719925474099201"));
});
