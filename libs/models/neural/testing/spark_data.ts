/** Spark's goldens, and the rows that they were made from. */
import { readFileSync } from "node:fs";
import { denseColumn, vectorColumn } from "@perspec/table";

const read = (path) => readFileSync(new URL(`../../../../${path}`, import.meta.url), "utf8");

export const golden = (name) => JSON.parse(read(`testdata/goldens/${name}.json`));

/** `partitions` are lists of row numbers; `setOf` makes features and labels of such a list. */
function split(partitions, { testRowNumbers }, setOf) {
  const isTest = new Set(testRowNumbers);
  const train = partitions.map((rows) => rows.filter((row) => !isTest.has(row)));
  return {
    train: { ...setOf(train.flat()), partitions: train.map((rows) => rows.length) },
    test: setOf(testRowNumbers),
  };
}

export function irisSplit(spark) {
  const lines = read("datasets/sample_multiclass_classification_data.txt").trim().split("\n");
  const rows = lines.map((line) => {
    const [label, ...entries] = line.trim().split(" ");
    const values = [0, 0, 0, 0];
    for (const [index, value] of entries.map((entry) => entry.split(":"))) {
      values[index - 1] = +value;
    }
    return { label: +label, values };
  });
  return split([[...rows.keys()]], spark, (chosen) => ({
    features: denseColumn(chosen.map((row) => rows[row].values)),
    labels: chosen.map((row) => rows[row].label),
    classes: [0, 1, 2],
    positive: 2,
  }));
}

const BANK_CATEGORIES = "job marital education default housing loan contact month poutcome";
const BANK_NUMBERS = "age duration campaign pdays previous";

export function bankSplit(spark) {
  const [names, ...rows] = read("datasets/bank-full.csv").trim().split(/\r?\n/).map((line) =>
    line.split(";").map((cell) => cell[0] === '"' ? cell.slice(1, -1) : +cell)
  );
  function compare(a, b) {
    const at = rows[a].findIndex((cell, i) => cell !== rows[b][i]);
    return at < 0 ? 0 : rows[a][at] < rows[b][at] ? -1 : 1;
  }
  let end = 0;
  const partitions = spark.rowsPerPartition
    .map((count) => [...rows.keys()].slice(end, end += count).sort(compare));
  return split(partitions, spark, (chosen) => {
    const cells = (name) => chosen.map((row) => rows[row][names.indexOf(name)]);
    const oneHots = BANK_CATEGORIES.split(" ").map((name) => {
      const kept = spark.categories[name].slice(0, -1);
      const slots = Int8Array.from(cells(name), (cell) => kept.indexOf(cell));
      return { kind: "oneHot", width: kept.length, slots };
    });
    const numbers = BANK_NUMBERS.split(" ")
      .map((name) => ({ kind: "dense", width: 1, values: Float64Array.from(cells(name)) }));
    return {
      features: vectorColumn(chosen.length, [...oneHots, ...numbers]),
      labels: Int8Array.from(cells("y"), (cell) => Number(cell === "yes")),
      classes: ["no", "yes"],
      positive: 1,
    };
  });
}
