import assert from "node:assert/strict";
import { join } from "node:path";
import * as fc from "fast-check";
import { parseSpec } from "@perspec/dsl";
import { readData, readers } from "@perspec/io";
import { run } from "perspec";
import { csvOf, ROOT, scratch } from "@perspec/api/testing";
import { starterExperiment } from "./mod.ts";
import { yamlOf } from "./yaml_text.ts";

/** Writes the starter for a file, and runs it. */
async function started(path, label, readerOptions) {
  using folder = scratch();
  const dataset = await readData({ path, ...readerOptions }, readers);
  const text = starterExperiment(dataset, { dataPath: path, label, readerOptions });
  const { stages } = parseSpec(text, "e.yaml").value;
  const { models: [{ summary }] } = await run(folder.write("e.yaml", text));
  return { text, dropped: stages[0].drop?.columns ?? [], accuracy: summary.accuracy.mean };
}

async function startedOn(data, label, readerOptions) {
  using folder = scratch();
  return await started(folder.write("d.csv", data), label, readerOptions);
}

Deno.test("the starter drops what cannot be learned from, and copes with the rest", async () => {
  const columns = {
    n: (i) => i + 1,
    userId: (i) => 7919 * i % 1000,
    key: (i) => `k${i}`,
    blank: () => "",
    same: () => 3,
    day: (i) => `2024-01-${10 + i % 15}`,
    rare: (i) => i === 5 ? 1.5 : "",
    income: (i) => i % 7 === 0 ? "" : 50_000 + 997 * i,
    colour: (i) => i === 3 ? "green" : i % 11 === 0 ? "" : i % 2 ? "red" : "blue",
    member: (i) => i % 5 === 0 ? "" : i % 3 === 0,
    y: (i) => i % 20 === 9 ? "" : i % 2 ? "yes" : "no",
  };
  const data = csvOf(
    Object.keys(columns),
    120,
    (i) => Object.values(columns).map((cell) => cell(i)),
  );
  const { dropped, accuracy, text } = await startedOn(data, "y");
  assert.deepEqual(dropped, ["n", "userId", "key", "blank", "same", "day", "rare"]);
  assert.match(text, /# +day: it holds dates/);
  assert.ok(accuracy > 0.9, `${accuracy}`);
});

Deno.test("a saved index is dropped, though its rows were shuffled or sampled", async () => {
  const shuffled = (i) => 37 * i % 60;
  const data = csvOf(
    ",__index_level_0__,n,x,y",
    60,
    (i) => [3 * shuffled(i), 5 * shuffled(i), shuffled(i), i % 7, shuffled(i) < 30],
  );
  assert.deepEqual((await startedOn(data, "y")).dropped, ["_c0", "__index_level_0__", "n"]);
});

Deno.test("odd names stay names, and the reader's options are kept", async () => {
  const header = '"a\nmodel: x";__proto__;007;#b: [c;all;features';
  const data = csvOf(header, 40, (i) => `k${i};${i % 2};x;${i % 7};${"uv"[i % 2]};${i % 2}`);
  const { dropped, accuracy } = await startedOn(data, "features", { delimiter: ";" });
  assert.deepEqual([dropped, accuracy], [["a\nmodel: x", "007"], 1]);
});

Deno.test("any text is written so that it reads back the same", async () => {
  const unit = fc.oneof(
    fc.constantFrom(..."./-#:, e0_", "null", ".inf", "\u2028"),
    fc.string({ unit: "binary", maxLength: 1 }),
  );
  await fc.assert(
    fc.property(fc.string({ unit, maxLength: 4 }), (text) => {
      const { value } = parseSpec(
        `# ${yamlOf(text)}\na: ${yamlOf([text])}\nb: ${yamlOf(text)}`,
        "e",
      );
      assert.deepEqual(value, { a: [text], b: text });
    }),
    { seed: 1, numRuns: 2000 },
  );
});

Deno.test("the starter runs on LIBSVM", async () => {
  const path = join(ROOT, "datasets/sample_multiclass_classification_data.txt");
  assert.ok((await started(path, "label")).accuracy > 0.9);
});

Deno.test("a label that cannot be one is refused, as is data with nothing to learn from", async () => {
  const data = csvOf("id,price,y", 60, (i) => `${i},${i / 7},${i % 2}`);
  await assert.rejects(startedOn(data, "Y"), /Did you mean "y"/);
  await assert.rejects(startedOn(data, "price"), /continuous/);
  await assert.rejects(startedOn(csvOf("id,y", 9, (i) => `${i},${i % 2}`), "y"), /"id": .* an id/);
});
