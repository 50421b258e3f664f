/** An imported model scores the rows of a CSV file as Spark did. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { encodeModel } from "@perspec/runtime";
import { loadModel } from "perspec";
import { assertClose, scoreFile, scratch } from "@perspec/api/testing";
import { importSparkModel } from "./mod.ts";
import { archiveOf, unpacked } from "./testing/archive.ts";

const importInto = async (folder, path) =>
  folder.write("m.json", encodeModel(await importSparkModel(path)));

Deno.test("an imported model reads a CSV file's texts as Spark saw them", async () => {
  const { rows, models } = archiveOf(4);
  const lines = rows.map(({ colour, x, z, code, text }) => [colour, x, z, code, `"${text}"`]);
  using folder = scratch({ "rows.csv": ["colour,x,z,code,text", ...lines].join("\n") });
  for (const name of ["forest", "hashed-text"]) {
    using spark = unpacked(models[name]);
    const scored = await scoreFile(await importInto(folder, spark.path), folder.file("rows.csv"));
    const { probabilities, predictions } = models[name];
    assertClose(scored.probabilities.flat(), probabilities.flat(), 1e-9);
    assert.deepEqual(scored.labels, predictions);
    if (name === "forest") assert.match(scored.notices, /"colour" has a value .* such as "green"/);
    else assert.doesNotMatch(scored.notices, /warning/);
  }
});

Deno.test("an imported model keeps padded categories, and reports unseen ones", async () => {
  using folder = scratch();
  const stored = (name) => join(import.meta.dirname, "testdata/import-padded-categories", name);
  const path = await importInto(folder, stored("spark-model"));
  const model = await loadModel(path);
  const { probabilities, notices } = await scoreFile(path, stored("rows.csv"));
  const fromSpark = readFileSync(stored("spark-answers.txt"), "utf8").matchAll(/, ([\d.e-]+)\]/g);
  assertClose(
    probabilities.map((row) => row[model.classes.indexOf("yes")]),
    Array.from(fromSpark, ([, p]) => +p),
    1e-12,
  );
  assert.equal(notices, "");
  assert.equal(model.predict({ x: 1, c: " Self-emp" }).label, "yes");
  const { warnings } = model.predict({ x: 1, c: "Other" });
  assert.deepEqual(warnings.map(({ code, data }) => [code, data.column]), [
    ["unseen-categories", "c"],
  ]);
});
