import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import golden from "../../testdata/goldens/purchase-pca.json" with { type: "json" };
import { assemble, oneHot, pca, stages, standardScale } from "./mod.ts";
import { apply, assertClose, cells, fit, problemOf, tableOf } from "./testdata/helpers.ts";
import answers from "./testdata/spark_stages.json" with { type: "json" };

for (const { title, stages: calls, train, test, output } of answers.cases) {
  Deno.test(`as in Spark: ${title}`, () => {
    function run() {
      let tables = [tableOf({ x: train }), tableOf({ x: test })];
      for (const [name, given] of calls) {
        const stage = stages.find((stage) => stage.name === name);
        const options = { ...given, ...stage.perColumn ? { columns: ["x"] } : { column: "x" } };
        tables = tables.map((table) => apply(stage, options, tables[0], table));
      }
      return cells(tables[1], "x");
    }
    if (output === null) assert.equal(problemOf(run).cell.column, "x");
    else assertClose(run(), output);
  });
}

function readBank() {
  const text = readFileSync(new URL("../../datasets/bank-full.csv", import.meta.url), "utf8");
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
