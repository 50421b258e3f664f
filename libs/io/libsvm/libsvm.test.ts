import assert from "node:assert/strict";
import * as fc from "fast-check";
import { errorOf, fileOf, read, rowsOf } from "../testing/read.ts";
import { encoded } from "../testing/write.ts";
import { libsvm } from "./libsvm.ts";

Deno.test("LIBSVM is known by its content, with comments, qid, signs and bare labels", async () => {
  const text = "# made up\n+1 qid:3 1:2.5e-1 \t 3:-1 # first\r\n\n-1\n1.0 2:007";
  for (const name of ["data", "data.csv", "data.json"]) {
    const { format, rows, said } = await read(text, { name });
    assert.deepEqual([format, rows], ["libsvm", [[1, [0.25, 0, -1]], [-1, [0, 0, 0]], [1, [
      0,
      7,
      0,
    ]]]]);
    assert.match(said, /qid/);
  }
});

Deno.test("times of day are not taken for pairs", async () => {
  assert.equal((await read("2024-01-31 12:30\n2024-02-01 13:00\n")).format, "csv");
  assert.equal((await read("1,2024 12:30,a\n2,2024 13:00,b\n")).format, "csv");
});

Deno.test("a bad LIBSVM line is rejected at its token", async () => {
  const faults = {
    "0 0:1": /:2:3: Index 0[^]*zeroBased/,
    "0 3:1 1:2": /:2:7: Index 1 comes after 3/,
    "0 1:1 1:2": /:2:7: Index 1 is given twice/,
    "0 1:1,5": /:2:3: The value "1,5"/,
    "0 1:": /:2:3: The value ""/,
    "0 1:1 x": /:2:7: "x" is not an index/,
    "1,0 1:1": /:2:1: [^]*multi-label/,
    "spam 1:1": /:2:1: The label "spam"/,
  };
  for (const [line, message] of Object.entries(faults)) {
    assert.match(await errorOf(`1 1:1\n${line}\n1 1:2\n`), message);
  }
});

Deno.test("zeroBased, numFeatures and the training data set the width", async () => {
  assert.deepEqual((await read("1 0:1 1:2\n", { zeroBased: true })).rows, [[1, [1, 2]]]);
  assert.deepEqual((await read("1 1:1\n", { numFeatures: 2 })).rows, [[1, [1, 0]]]);
  assert.match(await errorOf("1 3:1\n", { numFeatures: 2 }), /:1:3: .*numFeatures, which is 2/);
  const { schema: like } = await read("0 3:1\n");
  assert.deepEqual((await read("1 2:1\n", { like })).rows, [[1, [0, 1, 0]]]);
  assert.match(await errorOf("1 2:1\n1 4:1\n", { like }), /:2:3: .*width of 3/);
});

Deno.test("any sparse rows, cut anywhere, read back equal", async () => {
  const value = fc.oneof(fc.constant(0), fc.double({ noNaN: true }).map((x) => x + 0));
  const rows = fc.array(fc.tuple(fc.integer(), fc.array(value, { minLength: 4, maxLength: 4 })));
  const newlines = fc.constantFrom("\n", "\r\n", "\r", " # note\n");
  const encodings = fc.constantFrom("utf-8", "utf-16le");
  const cuts = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1 });
  await fc.assert(
    fc.asyncProperty(rows, newlines, encodings, cuts, async (rows, newline, encoding, sizes) => {
      const text = rows.map(([label, values]) =>
        label + values.map((x, i) => x === 0 ? "" : ` ${i + 1}:${x}`).join("")
      ).join(newline);
      const file = fileOf(encoded(`\ufeff${text}`, encoding), sizes);
      const options = libsvm.options.parse({ numFeatures: 4 });
      assert.deepEqual(rowsOf((await libsvm.read(file, options, {})).table), rows);
      const batches = await Array.fromAsync(libsvm.stream(file, options, {}));
      assert.deepEqual(batches.flatMap(({ table }) => rowsOf(table)), rows);
    }),
    { seed: 1, numRuns: 200 },
  );
});
