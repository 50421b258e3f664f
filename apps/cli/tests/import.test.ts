import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { assertClose, csvRows, Folder, ROOT } from "../testing/command.ts";

const saved = (name) => join(ROOT, "libs/spark/import/testdata", name);
const json = (name) => JSON.parse(readFileSync(saved(name), "utf8"));

Deno.test("import warns of a type that Spark did not save, and --type settles it", async () => {
  const lines = json("rows.json").map((row) => JSON.stringify(row));
  using folder = new Folder({ "rows.jsonl": lines.join("\n") });
  const command = ["import", saved("spark-4/whole-number-mean"), "--out=model.json"];
  assert.match((await folder.perspec(...command)).err, /warning: .*--type visits=integer/);
  assert.match(await folder.refusal(...command, "--type=visits=int"), /COLUMN=TYPE.*integer/s);
  assert.doesNotMatch((await folder.perspec(...command, "--type=visits=integer")).err, /warning/);
  const scored = csvRows(await folder.output("predict", "model.json", "rows.jsonl"));
  assertClose(
    scored.flatMap((row) => [0, 1, 2].map((k) => Number(row[`probability_${k}`]))),
    json("spark-4/whole-number-mean.json").flat(),
    1e-9,
  );
});
