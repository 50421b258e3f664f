import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { archiveOf, unpacked } from "@perspec/spark-import/testing";
import { assertClose, csvRows, Folder, ROOT } from "../testing/command.ts";

const saved = (name) => join(ROOT, "libs/interop/spark-import/testdata", name);
const json = (name) => JSON.parse(readFileSync(saved(name), "utf8"));

Deno.test("import warns of a type that Spark did not save, and --type settles it", async () => {
  const lines = json("rows.json").map((row) => JSON.stringify(row));
  using folder = new Folder({ "rows.jsonl": lines.join("\n") });
  const command = ["import", saved("spark-4/whole-number-mean"), "--out=model.json"];
  assert.match((await folder.perspec(...command)).err, /warning: .*--type visits=integer/);
  assert.match(await folder.error(...command, "--type=visits=int"), /COLUMN=TYPE.*integer/s);
  assert.doesNotMatch((await folder.perspec(...command, "--type=visits=integer")).err, /warning/);
  const scored = csvRows(await folder.output("predict", "model.json", "rows.jsonl"));
  assertClose(
    scored.flatMap((row) => [0, 1, 2].map((k) => Number(row[`probability_${k}`]))),
    json("spark-4/whole-number-mean.json").flat(),
    1e-9,
  );
});

Deno.test("an imported model reads a CSV file's texts as Spark saw them", async () => {
  const { rows, models } = archiveOf(4);
  const lines = rows.map(({ colour, x, z, code, text }) => [colour, x, z, code, `"${text}"`]);
  using folder = new Folder({ "rows.csv": ["colour,x,z,code,text", ...lines].join("\n") });
  for (const name of ["forest", "hashed-text"]) {
    using spark = unpacked(models[name]);
    await folder.output("import", spark.path, `--out=${name}.json`);
    const { out, err } = await folder.perspec("predict", `${name}.json`, "rows.csv");
    const { probabilities, predictions } = models[name];
    const scored = csvRows(out);
    assertClose(scored.map((row) => +row.probability_1), probabilities.map(([, p]) => p), 1e-9);
    assert.deepEqual(scored.map((row) => +row.prediction), predictions);
    if (name === "forest") assert.match(err, /"colour" has a value .* such as "green"/);
    else assert.doesNotMatch(err, /warning/);
  }
});
