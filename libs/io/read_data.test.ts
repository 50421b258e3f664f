import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { appendRows, datasetOfRows, readData, readers } from "./mod.ts";
import { errorOf, fixture, lines, read, rowsOf, stream } from "./testing/read.ts";
import { workbookOf, zipOf } from "./testing/write.ts";

const CSV = "a,y\n1,u\n2,v\n";
const ROWS = [[1, "u"], [2, "v"]];

Deno.test("gzip of any format, in several members too, and a zip of one file", async () => {
  const members = Buffer.concat([gzipSync(CSV.slice(0, 6)), gzipSync(CSV.slice(6))]);
  const json = '{"a":1,"y":"u"}\n{"a":2,"y":"v"}\n';
  for (const bytes of [members, gzipSync(json), gzipSync(workbookOf([["a", "y"], ...ROWS]))]) {
    assert.deepEqual((await read(bytes)).rows, ROWS);
  }
  assert.equal((await read(gzipSync(fixture("spark_vectors.parquet")))).rows.length, 3);
  const zip = zipOf({ "a.csv": CSV, "__MACOSX/._a.csv": "x" });
  assert.deepEqual((await read(zip, { name: "a.zip" })).rows, ROWS);
  const two = zipOf({ "train.csv": CSV, "test.csv": CSV });
  assert.match(await errorOf(two, { name: "a.zip" }), /2 files: "train.csv", "test.csv"/);
  assert.match(await errorOf(gzipSync(CSV).subarray(0, -6)), /damaged or cut short/);
});

Deno.test("a folder as Spark writes it, with one type for a column across parts", async () => {
  const { names, rows, locate } = await read({
    "_SUCCESS": "",
    "year=2023/.part-0.csv.crc": "\0",
    "year=2023/part-0.csv": "a,y\n1.50,u\n",
    "year=2023/part-1.csv": "",
    "year=2024/part-0.csv": "a,y\n",
    "year=__HIVE_DEFAULT_PARTITION__/part-0.csv.gz": gzipSync("a,y\n2,v\nbig,w\n"),
  });
  assert.deepEqual(names, ["a", "y", "year"]);
  assert.deepEqual(rows, [["1.50", "u", 2023], ["2", "v", null], ["big", "w", null]]);
  const { file, line } = locate(2, "a");
  assert.deepEqual([file.endsWith("part-0.csv.gz"), line], [true, 3]);
});

Deno.test("what the first part shows holds for the others", async () => {
  const { rows } = await read({ "part-0": "1;u\n2;v\n", "part-1": "NA;w\n" });
  assert.deepEqual(rows, [...ROWS, [null, "w"]]);
  const marks = await read({ "part-0": "x;y\n0,5;u\n", "part-1": "x;y\n1.234;v\n" });
  assert.deepEqual(marks.rows, [[0.5, "u"], [1234, "v"]]);
});

Deno.test("a format that is not read is named", async () => {
  const starts = {
    "\xd0\xcf\x11\xe0\xa1\xb1": /old \.xls/,
    "BZh91AY&SY": /bzip2/,
    "ARROW1\0\0": /Feather/,
    "\n\n<!doctype html>\n<html>": /web page/,
    "version https://git-lfs.github.com/spec/v1\n": /git lfs pull/,

    "\x89PNG\r\n\x1a\n\0\0\0\rIHDR\x01\x02\x03\x04\x05\x06\x07\x08": /binary/,
  };
  for (const [start, message] of Object.entries(starts)) {
    assert.match(await errorOf(Buffer.from(start, "latin1")), message);
  }
  const oldWorkbook = Buffer.from(Object.keys(starts)[0], "latin1");
  assert.match(await errorOf(oldWorkbook, { name: "book.xlsx" }), /old \.xls/);
});

Deno.test("a misspelt path, format or option gets the nearest name", async () => {
  const path = `${import.meta.dirname}/testdata/survy.xlsx`;
  await assert.rejects(readData({ path }, readers), /Did you mean .*survey\.xlsx/);
  assert.match(await errorOf(CSV, { format: "parquit" }), /"parquet"/);
  assert.match(await errorOf(CSV, { delimeter: ";" }), /"delimiter"/);
});

Deno.test("a large file streams in bounded batches, with every row once and in its place", async () => {
  const count = 150_000;
  const csv = `a,y\n${lines(count, (i) => `${i},${i % 5000 ? "some more words" : '"x\ny"'}`)}`;
  const json = lines(count, (i) => `{"a":${i},"y":"u"}`);
  const svm = lines(count, (i) => `${i} 1:0.5 2:0.25 3:1`);
  const book = workbookOf([["a", "y"], ...Array.from({ length: 30_000 }, (_, i) => [i, "u"])]);
  const folder = { "part-0": csv, "part-1": `a,y\n${count},u\n` };
  const cases = [
    [csv, count, count + 31],
    [gzipSync(csv), count, count + 31],
    [json, count, count],
    [svm, count, count],
    [book, 30_000, 30_001],
    [folder, count + 1, 2],
  ];
  for (const [content, rows, lastLine] of cases) {
    const batches = await stream(content);
    let next = 0;
    for (const { table } of batches) {
      assert.ok(table.rows < rows / 2);
      const { values } = table.column(table.names[0]);
      assert.ok(values.every((value, i) => value === next + i && table.rowIds[i] === value));
      next += table.rows;
    }
    assert.deepEqual([next, batches.at(-1).locate(rows - 1).line], [rows, lastLine]);
  }
});

Deno.test("a header alone streams as one empty batch", async () => {
  const batches = await stream("a,y\n");
  assert.deepEqual(batches.map(({ table }) => [table.rows, [...table.names]]), [[0, ["a", "y"]]]);
});

Deno.test("rows from memory, and rows appended by name", async () => {
  const more = datasetOfRows([{ y: 7, extra: 1 }, { y: undefined, a: "3" }]);
  const { table } = appendRows(await read(CSV), more);
  assert.deepEqual(rowsOf(table), [...ROWS, [null, "7"], [3, null]]);
  assert.throws(() => datasetOfRows([{ a: 1 }, [2]]), /rows\[1\]: A row must be an object/);
});
