import assert from "node:assert/strict";
import { z } from "zod";
import { columnOption } from "@perspec/plugin";
import { loops } from "@perspec/splits";
import { groupedRows } from "./grouped_rows.ts";
import { cleanRows, leakContext, rowsInRuns, SEEDS, splitWhere } from "../testdata/tables.ts";

const check = (rows, overrides) => groupedRows(leakContext(rows, overrides), () => true);

/** 60 patients with 5 visits each. */
const visits = rowsInRuns(60, 5, 1, ({ run }) => ({ patient: `p${run}` }));
const features = ["a", "b", "c"];

Deno.test("patients on both sides of the split are found, though their id is no feature", () => {
  const { data } = check(visits, { features, split: splitWhere(visits, (row) => row % 5 === 0) });
  assert.deepEqual([data.column, data.groups, data.pure, data.shared], ["patient", 60, 60, 1]);
  assert.ok(data.random.accuracy > 0.9 && data.strict.accuracy < 0.7, JSON.stringify(data));
});

Deno.test("entities are found by their rows, without a name that marks an id", () => {
  const { data } = check(rowsInRuns(60, 5, 1, ({ run }) => ({ x: `p${run}` })));
  assert.deepEqual([data.column, data.mayBeCategory], ["x", false]);
});

Deno.test("a split that keeps the groups apart gets no warning", () => {
  const split = splitWhere(visits, (row) => row >= 200);
  assert.equal(check(visits, { features, split }), undefined);
  assert.equal(check(visits, { features, loop: { groupColumn: "patient" } }), undefined);
});

Deno.test("an id whose rows are independent, and a useful category, get no warning", () => {
  for (const seed of SEEDS) {
    const rows = cleanRows(600, seed, ({ y, i, random }) => ({
      customerId: i % 100,
      town: `t${Math.floor(20 * random()) + 8 * y}`,
    }));
    assert.equal(check(rows), undefined);
  }
});

Deno.test("the fix names any loop whose option group takes a column", () => {
  const fix = (overrides) => check(visits, { features, ...overrides }).message;
  const plugin = (shape) => ({ loopPlugin: { name: "bootstrap", options: z.strictObject(shape) } });
  const kfold = /Use evaluate: \{ kfold: \{ group: patient \} \}/;
  assert.match(fix(plugin({ group: columnOption({}).optional() })), /group: patient to bootstrap/);
  assert.match(fix(plugin({ group: z.int() })), kfold);
  assert.match(fix(plugin({})), kfold);
  const loopPlugin = loops.find(({ name }) => name === "holdout");
  assert.match(fix({ loopPlugin }), /Add group: patient to holdout/);
  assert.match(fix({ loopPlugin, loop: { groupColumn: "a" } }), /Change holdout to group: patient/);
  assert.match(fix({ loop: { testData: { path: "test.csv" } } }), /in one of the two files/);
});
