import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import * as fc from "fast-check";
import { UserError } from "@perspec/diagnostics";
import { fixture, lines, read, rowsOf, stream } from "./testing/read.ts";
import { encoded, workbookParts, zipOf } from "./testing/write.ts";
import { encode } from "./text/bytes.ts";

const CSV = `Title\nn;"x";word\r\n${lines(6, (i) => `0${i};${i},5e3;"é ""${i}""\n"`)}`;
const PARTS = workbookParts([["a", "b"], [1.5, "x & y"], [null, true]]);

/** Each with what is done to its bytes once they are damaged. */
const SAMPLES = {
  csv: [encode(CSV)],
  "csv with commas": [encode(`# c\na,b,y\n${lines(6, (i) => `${i},-${i}.25,NA`)}`)],
  "UTF-16": [encoded(`\ufeff${CSV}`, "utf-16le")],
  GBK: [encoded(`年龄\t职业\n${lines(6, (i) => `${i}\t管理`)}`, "gbk")],
  libsvm: [encode(lines(6, (i) => `+${i} qid:1 1:0.5 ${i + 2}:1e-3 # c`))],
  jsonl: [encode(lines(4, (i) => `{"a":${i},"b":"x\\"","v":[1,NaN],"c":null}`))],
  arff: [
    encode(
      "% c\n@relation r\n@attribute 'a b' real\n@attribute y {p,'q,'}\n@data\n1,p\n?,'q,',{2}\n{0 3, 1 p}\n",
    ),
  ],
  gzip: [gzipSync(CSV)],
  xlsx: [fixture("survey.xlsx")],
  "a sheet's XML": [encode(PARTS["xl/a.xml"]), (xml) => zipOf({ ...PARTS, "xl/a.xml": xml })],
  "Spark's Parquet": [fixture("spark_vectors.parquet")],
  ...Object.fromEntries(
    ["none", "snappy", "gzip", "brotli", "zstd", "lz4"].map((codec) => [
      `Parquet with ${codec}`,
      [fixture(`types.${codec}.parquet`)],
    ]),
  ),
};

const bytes = fc.oneof(fc.nat(255), fc.constantFrom(...encode('\0\n\r",;:#09e-.{}[]<>\\ \t')));

/** Each edit takes out up to two bytes and puts in up to two; most swap one for one. */
function damaged(sample, edits) {
  const result = Array.from(sample);
  for (const [at, taken, put] of edits) result.splice(at, taken, ...put);
  return Uint8Array.from(result);
}

for (const [format, [sample, pack = (same) => same]] of Object.entries(SAMPLES)) {
  Deno.test(`damaged ${format} gives a table or a user error`, async () => {
    const at = fc.noBias(fc.nat(sample.length));
    const swap = fc.tuple(at, fc.constant(1), fc.tuple(bytes));
    const splice = fc.tuple(at, fc.nat(2), fc.array(bytes, { maxLength: 2 }));
    const edits = fc.array(fc.oneof(swap, swap, splice), { minLength: 1, maxLength: 3 });
    await fc.assert(
      fc.asyncProperty(edits, async (edits) => {
        const content = pack(damaged(sample, edits));
        try {
          const { table, rows, locate } = await read(content);
          for (const name of table.names) assert.ok(locate(table.rows - 1, name).file);
          const batches = await stream(content);
          assert.equal(batches.flatMap((batch) => rowsOf(batch.table)).length, rows.length);
        } catch (error) {
          // A crash within a reader is wrapped as a user error, and must not pass for one.
          if (!(error instanceof UserError && (error.cause ?? error) instanceof UserError)) {
            throw error;
          }
        }
      }),
      {
        seed: 1,
        numRuns: 60,
        endOnFailure: true,
      },
    );
  });
}
