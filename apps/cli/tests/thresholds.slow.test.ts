/** The report's threshold table, against the runs that it predicts. */
import assert from "node:assert/strict";
import { parseHTML } from "linkedom";
import { seededRandom } from "@perspec/random";
import { csvOf, Folder } from "../testing/command.ts";

/** About one row in twenty is `yes`. */
function drawData(seed) {
  const random = seededRandom(seed, "thresholds");
  return csvOf("a,b,site,day,y", 900, (i) => {
    const [a, b] = [random(), random()].map((x) => x.toFixed(4));
    return [a, b, `s${i % 30}`, i, random() < 0.2 * a ** 3 + 0.02 * b ? "yes" : "no"].join();
  });
}

function readTable(report) {
  return [...parseHTML(report).document.querySelectorAll("#thresholds tbody tr")].map((row) => {
    const [name, flagged, precision, recall] = [...row.children].map((cell) => cell.textContent);
    return {
      threshold: name.replace(" in use", ""),
      isInUse: name.endsWith("in use"),
      figures: [Number(flagged.split(" ")[0].replaceAll(",", "")), precision, recall],
    };
  });
}

function listFigures({ classes, positive, models: [{ confusion, perClass }] }) {
  const k = classes.indexOf(positive);
  const { precision, recall } = perClass[k];
  return [confusion[0][k] + confusion[1][k], precision?.toFixed(3) ?? "–", recall.toFixed(3)];
}

const EXPERIMENTS = {
  "repeated holdout": "model: logisticRegression\nevaluate: { holdout: { repeat: 5 } }",
  "a tree's ties, in folds by group": `model: { decisionTree: { maxDepth: 5 } }
evaluate: { kfold: { k: 3, group: site } }
threshold: 0.123456789012345`,
  "ties at 0.5, where the first class is the positive one":
    `model: { decisionTree: { maxDepth: 9 } }
evaluate: { kfold: { k: 4 } }
label: { column: y, positive: "no" }`,
  "a narrow band, over time": `model: { logisticRegression: { regParam: 1000 } }
evaluate: { timeSplit: { column: day } }`,
  "a threshold that each run chooses": `model: { mlp: { layers: [auto, 2, auto], maxIter: 15 } }
evaluate: { kfold: { k: 3, stratify: true } }
threshold: { metric: balancedAccuracy }`,
  "a test file": "model: { randomForest: { numTrees: 5 } }\nevaluate: { testFile: test.csv }",
};

for (const [title, rest] of Object.entries(EXPERIMENTS)) {
  Deno.test(`every row of the table is what the next run gives: ${title}`, async () => {
    const label = rest.includes("label:") ? "" : "label: y\n";
    using folder = new Folder({
      "data.csv": drawData(1),
      "test.csv": drawData(2),
      "e.yaml": `data: data.csv\n${label}stages: [assemble: [a, b]]\n${rest}`,
    });
    const result = await folder.result("e.yaml", "--out=out");
    const table = readTable(folder.read("out/report.html"));
    assert.ok(table.length >= 4, `${table.length} rows`);
    assert.equal(new Set(table.map(({ figures }) => figures.join())).size, table.length);
    assert.deepEqual(
      table.filter(({ isInUse }) => isInUse).map(({ figures }) => figures),
      [listFigures(result)],
    );
    for (const { threshold, isInUse, figures } of table) {
      if (isInUse && Number.isNaN(Number(threshold))) continue;
      const next = await folder.result("e.yaml", `--set=threshold=${threshold}`);
      assert.deepEqual(listFigures(next), figures, threshold);
    }
  });
}
