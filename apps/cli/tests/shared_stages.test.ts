// A thread's later runs may take their rows from one transformation of all rows. A first run cannot.
import assert from "node:assert/strict";
import { csvOf, Folder } from "../testing/command.ts";

const SEEDS = [1, 2, 3, 4];

const PLUGIN = `
  import { defineStage, z } from "perspec";
  export default defineStage({
    name: "countRows", description: "", options: z.strictObject({}),
    transform(table) { console.error("rows:", table.rows); return table; },
  });`;

function folderWith(stages, extra = "") {
  const row = (i) =>
    [i % 17 === 0 ? "" : i % 23, i % 11, "abc"[i * i % 7 % 3], i % 29 === 0 ? "" : i % 11 > 4]
      .join();
  return new Folder({
    "data.csv": csvOf("gaps,x,kind,y", 200, row),
    "plugin.ts": PLUGIN,
    "e.yaml": `data: data.csv\nlabel: y\nstages: ${stages}\nmodel: logisticRegression\n` +
      `evaluate: { holdout: { seed: 1, repeat: ${SEEDS.length} } }\nmetrics: [logLoss]\n${extra}`,
  });
}

for (
  const [name, stages] of Object.entries({
    "that learn the same in every run": "[{ index: { columns: [kind], fitOn: all } }, " +
      "{ oneHot: { columns: [kind] } }, { assemble: { columns: [x, kind] } }]",
    "that learn from each run":
      "[{ impute: { columns: [gaps] } }, { assemble: { columns: [x, gaps] } }]",
    "that leave rows out": "[dropMissing, { assemble: { columns: [x, gaps] } }]",
    "around one that repeats rows":
      "[{ assemble: { columns: [x] } }, balance, { normalize: { column: features } }]",
  })
) {
  Deno.test(`a later run equals a first run with its seed, for stages ${name}`, async () => {
    using folder = folderWith(stages);
    const runsOf = async (...settings) =>
      (await folder.result("e.yaml", ...settings.map((one) => `--set=evaluate.holdout.${one}`)))
        .models[0].runs;
    const alone = await Promise.all(SEEDS.map((seed) => runsOf(`seed=${seed}`, "repeat=1")));
    assert.deepEqual(await runsOf(), alone.flat());
  });
}

Deno.test("a plugin's stage is never given training and test rows together", async () => {
  using folder = folderWith(
    "[countRows, { assemble: { columns: [x] } }]",
    "plugins: [./plugin.ts]",
  );
  const { err } = await folder.perspec("run", "e.yaml", "--workers=1");
  const counts = Array.from(err.matchAll(/rows: (\d+)/g), ([, rows]) => Number(rows));
  assert.equal(counts.length, 2 * SEEDS.length);
  assert.ok(Math.max(...counts) < 170);
});
