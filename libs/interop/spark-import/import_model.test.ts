import assert from "node:assert/strict";
import { cpSync, globSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { UserError } from "@perspec/diagnostics";
import { stages } from "@perspec/features";
import { mlp } from "@perspec/neural";
import { Registry } from "@perspec/plugin";
import { decodeModel, encodeModel, Predictor } from "@perspec/runtime";
import { booleanColumn, denseColumn, numberColumn, Table, textColumn } from "@perspec/table";
import { importSparkModel } from "./import_model.ts";
import { areNumberLabels } from "./indexer_labels.ts";

const testdata = (path) => join(import.meta.dirname, "testdata", path);
const json = (path) => JSON.parse(readFileSync(testdata(path), "utf8"));
const COLUMN = {
  number: numberColumn,
  text: textColumn,
  boolean: booleanColumn,
  vector: denseColumn,
};

/** Each row's probabilities by way of a model file; null for a row that is left out. */
function probabilities(imported) {
  const model = decodeModel(encodeModel(imported), "model.json");
  const rows = json("rows.json");
  const table = Table.of(
    model.inputs.map(({ name, type }) => [name, COLUMN[type](rows.map((row) => row[name]))]),
  );
  const found = new Predictor(model, Registry.of([...stages, mlp])).predict(table);
  const count = model.label.classes.length;
  return rows.map((_, row) => {
    const at = found.rowIds.indexOf(row);
    return at < 0 ? null : [...found.probabilities.slice(at * count, (at + 1) * count)];
  });
}

function largestGap(found, expected) {
  assert.deepEqual(found.map((row) => row?.length), expected.map((row) => row?.length));
  const gaps = expected.flatMap((row, i) => row?.map((p, k) => Math.abs(p - found[i][k])) ?? []);
  assert.ok(gaps.length > 30);
  return Math.max(...gaps);
}

/** Imports a copy of a model after `change` has been applied to it. */
async function importChanged(name, change, options) {
  const folder = mkdtempSync(join(tmpdir(), "perspec-import-"));
  try {
    cpSync(testdata(`spark-4/${name}`), folder, { recursive: true });
    change((pattern) => globSync(join(folder, pattern))[0]);
    return await importSparkModel(folder, options);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const setParams = (stage, params) => (find) => {
  const file = find(`stages/*_${stage}_*/metadata/part-*`);
  const metadata = JSON.parse(readFileSync(file, "utf8"));
  writeFileSync(
    file,
    JSON.stringify({ ...metadata, paramMap: { ...metadata.paramMap, ...params } }),
  );
};

const rejects = (promise, pattern) =>
  assert.rejects(
    promise,
    (error) => error instanceof UserError && !assert.match(error.message, pattern),
  );

const CASES = {
  "single-column": { label: ["species", "Orca", "żubr", "setosa"] },
  "multi-column": {
    label: ["species", "żubr", "setosa", "Orca", "__unknown"],
    types: ["member=boolean"],
  },
  "lenient": { label: ["kind", 0, 1, 2] },
  "numeric-categories": { label: ["stars", 3, 1, 5] },
  "whole-number-mean": { label: ["kind", 0, 1, 2], types: ["visits=integer"] },
  "bare": { label: ["kind", 0, 1, 2] },
};

for (const version of ["spark-3", "spark-4"]) {
  for (const [name, { label, types }] of Object.entries(CASES)) {
    Deno.test(`${version} ${name} gives Spark's probabilities and classes`, async () => {
      const model = await importSparkModel(testdata(`${version}/${name}`), { types });
      assert.deepEqual([model.label.column, ...model.label.classes], label);
      assert.ok(!model.inputs.some((input) => input.name === model.label.column));
      assert.ok(largestGap(probabilities(model), json(`${version}/${name}.json`)) < 1e-9);
    });
  }

  Deno.test(`${version}: an unsupported stage is named`, () =>
    rejects(
      importSparkModel(testdata(`${version}/unsupported`)),
      /Cannot import MaxAbsScalerModel/,
    ));
}

Deno.test("a mean that Spark may have truncated is warned of until the type is given", async () => {
  const warnings = [];
  const folder = testdata("spark-4/whole-number-mean");
  const onWarning = ({ message }) => warnings.push(message);
  await importSparkModel(folder, { onWarning, types: ["visits=number"] });
  assert.deepEqual(warnings, []);
  await importSparkModel(folder, { onWarning });
  assert.match(warnings.join(), /--type visits=integer/);
  await rejects(
    importSparkModel(folder, { types: ["visit=integer"] }),
    /mean "visits"/,
  );
  await rejects(importSparkModel(folder, { types: ["visits=int"] }), /COLUMN=TYPE/);
});

Deno.test("settings that would change the answers are rejected by name", async () => {
  const imputing = setParams("Imputer", { missingValue: -1 });
  await rejects(importChanged("single-column", imputing), /ImputerModel: missingValue is -1/);
  const thresholds = (values) =>
    setParams("MultilayerPerceptronClassifier", { thresholds: values });
  await rejects(importChanged("single-column", thresholds([0.2, 0.5, 0.3])), /thresholds is \[0.2/);
  await importChanged("single-column", thresholds([0.5, 0.5, 0.5]));
});

Deno.test("without a label indexer, IndexToString names the classes", async () => {
  const change = setParams("MultilayerPerceptronClassifier", { labelCol: "elsewhere" });
  const { label } = await importChanged("single-column", change);
  assert.deepEqual([label.column, label.classes], ["guess", ["Orca", "żubr", "setosa"]]);
});

Deno.test("of a search, the best model is taken", async () => {
  const model = await importChanged("bare", (find) => {
    const file = find("metadata/part-*");
    cpSync(testdata("spark-4/single-column"), join(file, "../../bestModel"), { recursive: true });
    const metadata = JSON.parse(readFileSync(file, "utf8"));
    const search = { ...metadata, class: "pyspark.ml.tuning.CrossValidatorModel" };
    writeFileSync(file, JSON.stringify(search));
  });
  assert.ok(largestGap(probabilities(model), json("spark-4/single-column.json")) < 1e-9);
});

Deno.test("a raw vector among the assembled columns takes the width that is left", async () => {
  const assembling = (inputCols) => setParams("VectorAssembler", { inputCols });
  const one = await importChanged("single-column", assembling(["colourVector", "`a.b`"]));
  assert.deepEqual(one.inputs.at(-1), { name: "a.b", type: "vector", width: 3 });
  await rejects(importChanged("single-column", assembling(["u", "v"])), /One of "u", "v" must be/);
  const types = ["u=vector"];
  const told = await importChanged("single-column", assembling(["u", "v"]), { types });
  assert.deepEqual(told.inputs, [{ name: "u", type: "vector", width: 4 }, {
    name: "v",
    type: "number",
  }]);
});

Deno.test("a folder that is absent, incomplete or cut off is rejected with its path", async () => {
  await rejects(importSparkModel(testdata("nowhere")), /nowhere: There is no Spark model here/);
  await rejects(importSparkModel(testdata("rows.json")), /There is no Spark model here/);
  const remove = (find) => rmSync(find("stages/4_*"), { recursive: true });
  await rejects(importChanged("single-column", remove), /the stage Imputer_\w+ is missing/);
  for (const part of ["data/part-*", "metadata/part-*"]) {
    const cut = (find) => writeFileSync(find(part), readFileSync(find(part)).subarray(0, 99));
    await rejects(importChanged("bare", cut), /part-.*: The Spark model is damaged/);
  }
});

Deno.test("labels count as numbers only where Spark would spell numbers so", () => {
  for (const labels of [["1", "-20"], ["1.0", "1.0E7", "0.25"], ["1.50", "2.00"]]) {
    assert.ok(areNumberLabels(labels), labels.join());
  }
  for (
    const labels of [["007", "1"], ["1", "1.5"], ["1", "a"], ["9007199254740993"], ["1.1", "1.10"]]
  ) {
    assert.ok(!areNumberLabels(labels), labels.join());
  }
});
