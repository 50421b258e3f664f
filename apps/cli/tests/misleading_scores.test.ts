/** Data on which a plain score would mislead, through the command. */
import assert from "node:assert/strict";
import { assertClose, Folder } from "../testing/command.ts";

const copyOf = (name) => Folder.copyOf(`cases/${name}`);
const meanOf = ({ models: [{ summary }] }, metric = "accuracy") => summary[metric].mean;
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

const LEAKS = [
  ["duplicate-rows", "duplicate-rows", "four_copies.csv", "y", /180 of 240/, /dropDuplicates/],
  ["grouped-rows", "grouped-rows", "visits.csv", "y", /40 groups/, /group: customer_id/],
  ["time-ordered", "time-ordered", "days.csv", "y", /"date"/, /timeSplit: \{ column: date/],
  ["label-copy", "label-leak", "churn.csv", "churn", /all 40 rows/, /columns: \[churn_value/],
];

for (const [name, code, data, label, evidence, fix] of LEAKS) {
  Deno.test(`${code} puts the score in doubt, and init writes the fix`, async () => {
    using folder = copyOf(name);
    const forest = { randomForest: { maxDepth: 20 } };
    const drop = name === "time-ordered" ? [{ drop: ["date"] }] : [];
    const stages = [...drop, { oneHot: "text" }, { assemble: "all" }];
    folder.write("plain.json", JSON.stringify({ data, label, stages, model: forest }));
    const plain = await folder.result("plain.json");
    const { message } = plain.warnings.find((warning) => warning.code === code);
    assert.match(message, evidence);
    assert.match(message, fix);
    assert.match(plain.verdict, new RegExp(`in doubt.*${code}`));

    const accepted = await folder.result("plain.json", `--set=acknowledge=[${code}]`);
    assert.deepEqual(accepted.acknowledged.map(({ code }) => code), [code]);
    assert.doesNotMatch(accepted.verdict, /in doubt/);

    await folder.output("init", data, "--label", label, "--out=fixed.yaml");
    assert.match(folder.read("fixed.yaml"), fix);
    const fixed = await folder.result("fixed.yaml", `--set=model=${JSON.stringify(forest)}`);
    assert.doesNotMatch(fixed.verdict, /in doubt/);
    assert.ok(meanOf(fixed) < meanOf(plain) - 0.15, `${meanOf(fixed)}, ${meanOf(plain)}`);
  });
}

Deno.test("weighted recall says what it is, and average gives scikit-learn's figures", async () => {
  using folder = copyOf("recall-is-accuracy");
  assert.match(
    (await folder.result("e.yaml")).verdict,
    /0\.9500 weighted recall.*misses all "yes"/,
  );
  for (const [average, figure] of [["binary", 0], ["macro", 0.5]]) {
    const result = await folder.result("e.yaml", `--set=metrics=[recall: { average: ${average} }]`);
    assert.equal(meanOf(result, result.metrics[0].name), figure);
  }
});

Deno.test("rows whose probabilities round to 1 are ranked by their scores", async () => {
  using folder = copyOf("auc-saturated");
  for (const positive of ["yes", "no"]) {
    const result = await folder.result("e.yaml", `--set=label.positive=${positive}`);
    assert.equal(meanOf(result, "rocAuc"), 1);
  }
});

Deno.test("a positive class among three is used by average: binary, and else warned of", async () => {
  using folder = copyOf("positive-ignored-multiclass");
  assert.match((await folder.perspec("check", "e.yaml")).err, /ignores that "c" is the positive/);
  const result = await folder.result("e.yaml", "--set=metrics=[rocAuc: { average: binary }]");
  assertClose([meanOf(result, result.metrics[0].name)], [0.9375], 1e-12);
});

Deno.test("balanced accuracy is pooled over folds of one row", async () => {
  using folder = copyOf("loo-balanced-accuracy");
  const result = await folder.result("e.yaml");
  assert.equal(meanOf(result, "balancedAccuracy"), 0.5);
  assert.equal(result.baseline.summary.balancedAccuracy.mean, 0.5);
  assert.ok(codesOf(result).includes("metrics-pooled"));
});

Deno.test("init keeps flags, amounts and percentages, and finds the sheet with the label", async () => {
  for (const name of ["init-drops-useful", "money-percent"]) {
    using folder = copyOf(name);
    await folder.output("init", "d.csv", "--label=y", "--out=e.yaml");
    assert.doesNotMatch(folder.read("e.yaml"), /- drop:/);
    assert.ok(meanOf(await folder.result("e.yaml")) > 0.9);
  }
  using folder = copyOf("sheet-without-label");
  assert.match(await folder.output("init", "d.xlsx", "--label=churn"), /# 100 rows/);
});
