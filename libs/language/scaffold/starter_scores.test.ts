/** The starter scores well on awkward data, and not too well on data with a leak. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { readData, readers } from "@perspec/io";
import { run } from "perspec";
import { readExperiment, ROOT, scratch } from "@perspec/api/testing";
import { starterExperiment } from "./mod.ts";

const testdata = (name) => join(import.meta.dirname, "testdata", name);
const accuracy = ({ models: [{ summary }] }) => summary.accuracy.mean;

async function starter(path, label) {
  const data = await readData({ path }, readers, { label });
  return starterExperiment(data, { dataPath: path, label, onNotice: () => {} });
}

async function runStarter(text, changes) {
  using folder = scratch();
  return await run({ ...readExperiment(folder.write("e.yaml", text)), ...changes });
}

const LEAKS = [
  ["duplicate-rows/four_copies.csv", "y", /dropDuplicates/],
  ["grouped-rows/visits.csv", "y", /group: customer_id/],
  ["time-ordered/days.csv", "y", /timeSplit: \{ column: date/, [{ drop: ["date"] }]],
  ["label-copy/churn.csv", "churn", /columns: \[churn_value/],
];

for (const [file, label, fix, drop = []] of LEAKS) {
  Deno.test(`the starter fixes the leak in ${file}, which lowers the score`, async () => {
    const data = join(ROOT, "libs/evaluation/leakage/testdata", file);
    const model = { randomForest: { maxDepth: 20 } };
    const stages = [...drop, { oneHot: "text" }, { assemble: "all" }];
    const plain = accuracy(await run({ data, label, stages, model }));

    const text = await starter(data, label);
    assert.match(text, fix);
    const fixed = await runStarter(text, { model });
    assert.doesNotMatch(fixed.verdict, /in doubt/);
    assert.ok(accuracy(fixed) < plain - 0.15, `${accuracy(fixed)}, ${plain}`);
  });
}

Deno.test("the starter keeps flags, amounts and percentages", async () => {
  for (const name of ["init-drops-useful", "money-percent"]) {
    const text = await starter(testdata(`${name}/d.csv`), "y");
    assert.doesNotMatch(text, /- drop:/);
    assert.ok(accuracy(await runStarter(text)) > 0.9);
  }
});
