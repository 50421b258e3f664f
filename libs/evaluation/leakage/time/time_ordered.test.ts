import assert from "node:assert/strict";
import { seededRandom, shuffle } from "@perspec/random";
import {
  cleanRows,
  isoDay,
  leakContext,
  rowsInRuns,
  SEEDS,
  splitWhere,
} from "../testdata/tables.ts";
import { timeKeys } from "./time_keys.ts";
import { timeOrdered } from "./time_ordered.ts";

const features = ["a", "b", "c"];
const check = (rows, overrides) => timeOrdered(leakContext(rows, { features, ...overrides }));
const shuffled = (rows) => shuffle([...rows], seededRandom(1, "order"));

/** 600 days, whose state lasts for 10. */
const days = rowsInRuns(60, 10, 1, ({ i }) => ({ day: isoDay(i) }));

Deno.test("a series is found by its dates, in whatever order the rows come", () => {
  const { data, message } = check(shuffled(days));
  assert.equal(data.column, "day");
  assert.ok(data.random.accuracy > 0.9 && data.strict.accuracy < 0.7, JSON.stringify(data));
  assert.match(message, /timeSplit: \{ column: day \}/);
});

Deno.test("a series without dates is found by the order of its rows", () => {
  const readings = rowsInRuns(60, 10, 1);
  assert.match(check(readings).message, /timeSplit: \{ rowOrder: true \}/);
  assert.equal(check(shuffled(readings)), undefined);
});

Deno.test("test rows that all come later get no warning", () => {
  assert.equal(check(days, { split: splitWhere(days, (row) => row >= 400) }), undefined);
});

Deno.test("dated rows that are independent, or merely sorted, get no warning", () => {
  for (const seed of SEEDS) {
    assert.equal(check(cleanRows(600, seed, ({ i }) => ({ day: isoDay(i) }))), undefined);
    assert.equal(check(cleanRows(600, seed).sort((p, q) => p.a - q.a)), undefined);
  }
});

Deno.test("dates and counts of time order rows, but births, seasons and durations do not", () => {
  const rows = cleanRows(200, 1, ({ i, random }) => ({
    year: 1990 + Math.floor(30 * random()),
    step: i,
    sold: isoDay(Math.floor(900 * random())),
    birthDate: isoDay(i),
    Geburtsdatum: isoDay(2 * i),
    month: 1 + i % 12,
    time: 500 * random(),
    income: 2000 + i,
    when: Number(isoDay(Math.floor(900 * random())).replaceAll("-", "")),
    created_at: 1.7e9 + Math.floor(1e7 * random()),
    account: 20_000_000 + Math.floor(1e6 * random()),
  }));
  const context = leakContext(rows);
  const found = [...timeKeys(context, context.rows)].map(({ key }) => `${key.columns}`);
  assert.deepEqual(found, ["sold", "year,month", "step", "when", "created_at"]);
});
