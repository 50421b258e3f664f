import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import golden from "../../../testdata/goldens/purchase-pca.json" with { type: "json" };
import spark2 from "../../../testdata/goldens/stages-spark-2.json" with { type: "json" };
import spark4 from "../../../testdata/goldens/stages.json" with { type: "json" };
import { assemble, bucketize, oneHot, pca, stages, standardScale } from "./mod.ts";
import {
  apply,
  applyTraining,
  assertClose,
  cells,
  fit,
  problemOf,
  tableOf,
} from "./testdata/helpers.ts";

await pca.load();

/** The golden's rows: their `id` is their number, `x` is spread unevenly and `y` has 3 classes. */
function numbered(partitions) {
  const ids = Array.from({ length: partitions.reduce((a, b) => a + b) }, (_, id) => id);
  const labels = Int32Array.from(ids, (id) => id % 3);
  return {
    table: tableOf({ x: ids.map((id) => (id * id * 31 + id * 7919) % 100003) }),
    context: { partitions, label: { classes: [0, 1, 2], positive: 2, labels } },
  };
}

function transformed({ stages: calls, train, test, labels }) {
  const label = labels && { classes: [0, 1], positive: 1, labels };
  const parsed = (values) => values.map((x) => x === "inf" ? Infinity : x === "nan" ? NaN : x);
  let tables = [tableOf({ x: parsed(train) }), tableOf({ x: parsed(test) })];
  for (const [name, given] of calls) {
    const stage = stages.find((stage) => stage.name === name);
    const options = { ...given, ...stage.perColumn ? { columns: ["x"] } : { column: "x" } };
    tables = tables.map((table) => apply(stage, options, tables[0], table, { label }));
  }
  return cells(tables[1], "x");
}

/** Spark 2.4 leaves ties in hash order, and compares by UTF-16, as docs/from-spark.md says. */
const DIFFERENT_IN_SPARK_2 = [
  ...["frequencyDesc", "frequencyAsc", "alphabetDesc", "alphabetAsc"].map((o) => `index text ${o}`),
  "index whole numbers",
  "index fractions",
];

for (const [sparkVersion, answers] of [[4, spark4], [2, spark2]]) {
  for (const example of answers.cases) {
    const { title, output } = example;
    const differs = sparkVersion === 2 && DIFFERENT_IN_SPARK_2.includes(title);
    Deno.test(`${differs ? "unlike" : "as in"} Spark ${answers.spark}: ${title}`, () => {
      if (output === null) assert.equal(problemOf(() => transformed(example)).cell.column, "x");
      else if (differs) assert.notDeepEqual(transformed(example), output);
      else assertClose(transformed(example), output);
    });
  }

  Deno.test(`sample and balance draw the rows of Spark ${answers.spark}`, () => {
    for (const { stage: name, options, partitions, rows } of answers.samples) {
      const { table, context } = numbered(partitions);
      const stage = stages.find((stage) => stage.name === name);
      const drawn = applyTraining(stage, options, table, { ...context, sparkVersion });
      assert.deepEqual([...drawn.rowIds], rows);
    }
  });

  Deno.test(`bucketize finds the quantiles of Spark ${answers.spark}`, () => {
    for (const { options, partitions, splits } of answers.quantiles) {
      const { table, context } = numbered(partitions);
      const state = fit(bucketize, { column: "x", ...options }, table, {
        ...context,
        sparkVersion,
      });
      assert.deepEqual(state.splits[0].slice(1, -1), splits, JSON.stringify([options, partitions]));
    }
  });
}

function readBank() {
  const text = readFileSync(new URL("../../../datasets/bank-full.csv", import.meta.url), "utf8");
  const [names, ...rows] = text.trim().replaceAll('"', "").split(/\r?\n/).map((l) => l.split(";"));
  const column = (name) => rows.map((row) => row[names.indexOf(name)]);
  const numbers = ["balance", "duration", "campaign"].map((n) => [n, column(n).map(Number)]);
  return tableOf({ job: column("job"), ...Object.fromEntries(numbers) });
}

Deno.test("the purchase pipeline has Spark's components, scaler and features", () => {
  const encoded = apply(oneHot, { columns: ["job"] }, readBank());
  const { components } = fit(pca, { column: "job", k: 2 }, encoded);
  const signs = components.map((ours, i) => Math.sign(ours[0] * golden.pcaComponents[i][0]));
  components.forEach((ours, i) => {
    assertClose(ours.map((entry) => entry * signs[i]), golden.pcaComponents[i], 1e-10);
  });

  const projected = apply(pca, { column: "job", k: 2 }, encoded);
  const columns = ["balance", "duration", "campaign", "job"];
  const assembled = apply(assemble, { columns }, projected);
  const withSparkSigns = (row) => row.map((entry, i) => i < 3 ? entry : entry * signs[i - 3]);
  const { mean, std } = fit(standardScale, {}, assembled);
  assertClose(withSparkSigns(mean), golden.scalerMean, 1e-10);
  assertClose(std, golden.scalerStd, 1e-10);

  const test = assembled.take(golden.testRowNumbers.slice(0, golden.firstTestFeatures.length));
  const scaled = apply(standardScale, { withMean: true }, assembled, test);
  assertClose(cells(scaled, "features").map(withSparkSigns), golden.firstTestFeatures, 1e-10);
});
