import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { crc32 } from "node:zlib";
import { schemaOf } from "@perspec/table";
import { sparkColumns } from "./mod.ts";
import { evaluated, tableOf } from "./testdata/evaluate.ts";

const { rows, cases } = JSON.parse(
  readFileSync(new URL("../../../testdata/goldens/expressions.json", import.meta.url), "utf8"),
  (_, value) => value?.number ? Number(value.number) : value,
);
const columns = Object.keys(rows[0]).map((name) => [name, rows.map((row) => row[name])]);
const table = tableOf(Object.fromEntries(columns));

/** Java's and JavaScript's elementary functions may differ in the last digit. */
function agrees(ours, sparks) {
  if (ours === sparks) return true;
  return typeof ours === "number" && Number.isFinite(sparks) &&
    Math.abs(ours - sparks) <= 1e-13 * Math.abs(sparks);
}

function disagreements(answers) {
  return cases.flatMap((one) => {
    const { values } = evaluated(one.text, table);
    const row = one[answers].findIndex((value, row) => !agrees(values[row], value));
    return row < 0 ? [] : [`${one.text} in row ${row}: ${values[row]}, not ${one[answers][row]}`];
  });
}

Deno.test("expressions give what Spark gives for the same text", () => {
  assert.ok(cases.length > 400);
  assert.deepEqual(disagreements("written"), []);
});

Deno.test("the printed SQL gives the same on Spark, with NaN, infinities and overflow", async () => {
  assert.deepEqual(disagreements("printed"), []);
  for (const { text, sqlCrc32 } of cases) {
    const [{ sql }] = await sparkColumns("derive", { as: "z", expr: text }, schemaOf(table));
    assert.equal(
      crc32(sql),
      sqlCrc32,
      `The SQL changed; run tools/goldens/expressions.py: ${text}`,
    );
  }
});

Deno.test("a row's value is the same alone and among many repeats", () => {
  const order = Array.from({ length: 40 * rows.length }, (_, i) => i % rows.length);
  const repeated = table.take(order);
  cases.forEach(({ text }, i) => {
    const { values } = evaluated(text, table);
    const row = i % rows.length;
    assert.deepEqual(evaluated(text, table.take([row])).values, [values[row]], text);
    assert.deepEqual(evaluated(text, repeated).values, order.map((row) => values[row]), text);
  });
});
