import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import {
  booleanColumn,
  denseColumn,
  numberColumn,
  PackedDictionary,
  rowsWhere,
  Table,
  textColumn,
  vectorColumn,
} from "@perspec/table";
import { holdout } from "./holdout.ts";
import { sortedRows } from "./spark_split.ts";
import { inputOf, splitsOf } from "./testdata/loop_tools.ts";
import awkward from "./testdata/spark_order.json" with { type: "json" };

const read = (path) => readFileSync(new URL(`../../../${path}`, import.meta.url), "utf8");
const golden = (name) => JSON.parse(read(`testdata/goldens/${name}.json`));
const unlabelled = (table) => inputOf(new Array(table.rows).fill(0), table);

function offsetsOf(lists) {
  let end = 0;
  return Uint32Array.of(0, ...lists.map((list) => end += list.length));
}

function sparseColumn(rows) {
  const indices = Uint32Array.from(rows.flat(), ([index]) => index);
  const values = Float64Array.from(rows.flat(), ([, value]) => value);
  const part = { kind: "sparse", width: 4, offsets: offsetsOf(rows), indices, values };
  return vectorColumn(rows.length, [part]);
}

function packedColumn(texts) {
  const column = textColumn(texts);
  const encoded = column.dictionary.map((text) => [...new TextEncoder().encode(text)]);
  const dictionary = new PackedDictionary(Uint8Array.from(encoded.flat()), offsetsOf(encoded));
  return { ...column, dictionary };
}

function bankInput() {
  const text = read("datasets/bank-full.csv");
  const [header, ...lines] = text.trimEnd().split("\n");
  const rows = lines.map((line) => line.trim().split(";"));
  const table = Table.of(
    header.split(";").map((name, i) => {
      const cells = rows.map((row) => row[i]);
      if (!cells[0].startsWith('"')) return [name, numberColumn(cells.map(Number))];
      return [name, textColumn(cells.map((cell) => cell.slice(1, -1)))];
    }),
  );
  const starts = offsetsOf([header, ...lines].map((line) => `${line}\n`)).subarray(1);
  function sparkPartitions(cores) {
    const cut = Math.max(2 ** 22, Math.floor((text.length + 2 ** 22) / cores));
    return Array.from(
      { length: Math.ceil(text.length / cut) },
      (_, piece) => rowsWhere(rows.length, (row) => Math.floor((starts[row] - 1) / cut) === piece),
    );
  }
  return { ...unlabelled(table), sparkPartitions };
}

Deno.test("the bank data splits as in Spark", async (test) => {
  const input = bankInput();
  for (const sparkCores of [1, 2, 8]) {
    await test.step(`row for row on ${sparkCores} cores`, () => {
      const [split] = splitsOf(holdout, { seed: 1234, sparkCores }, input);
      assert.deepEqual(
        [...split.test],
        golden(`bank-marketing-${sparkCores}-cores`).testRowNumbers,
      );
    });
  }
  await test.step("in each of 30 runs", () => {
    const splits = splitsOf(holdout, { seed: 1234, sparkCores: 2, repeat: 30 }, input);
    assert.deepEqual(
      splits.map(({ seed, test }) => [seed, test.length]),
      golden("bank-marketing-30-runs").runs.map(({ seed, testRows }) => [seed, testRows]),
    );
  });
});

Deno.test("LIBSVM rows split as in Spark", () => {
  const lines = read("datasets/sample_multiclass_classification_data.txt").trim().split("\n")
    .map((line) => line.trim().split(" ").map((cell) => cell.split(":").map(Number)));
  const table = Table.of([
    ["label", numberColumn(lines.map(([[label]]) => label))],
    ["features", sparseColumn(lines.map((line) => line.slice(1).map(([i, x]) => [i - 1, x])))],
  ]);
  const [split] = splitsOf(holdout, { weights: [6, 4], seed: 1234 }, unlabelled(table));
  assert.deepEqual([...split.test], golden("multiclass").testRowNumbers);
});

Deno.test("missing values, -0, infinities, booleans, texts and vectors sort as in Spark", () => {
  for (const text of [textColumn, packedColumn]) {
    const number = (cells) => numberColumn(cells.map((cell) => cell && Number(cell)));
    const makers = {
      number,
      text,
      boolean: booleanColumn,
      sparse: sparseColumn,
      dense: denseColumn,
    };
    for (const { kinds, rows, order } of awkward) {
      const table = Table.of(
        kinds.map((kind, i) => [kind, makers[kind](rows.map((row) => row[i]))]),
      );
      assert.deepEqual([...sortedRows(unlabelled(table)).partitions[0]], order, kinds.join());
    }
  }
});
