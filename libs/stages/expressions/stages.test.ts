import assert from "node:assert/strict";
import { checkContext, stageFitContext, transformContext } from "@perspec/plugin";
import { checkStage } from "@perspec/plugin/conformance";
import { schemaOf } from "@perspec/table";
import { dateParts, derive, filter, sparkColumns } from "./mod.ts";
import { evaluated, tableOf } from "./testdata/evaluate.ts";

const rows = [
  { a: 6, b: 3, s: "x", at: "2024-02-29 13:05:00", day: 20240229 },
  { a: 1, b: 0, s: "7", at: "soon", day: 20231231 },
  { a: null, b: 2, s: null, at: null, day: null },
];
const table = tableOf({ a: [6, 1, null, 4], b: [3, 0, 0, 0], s: ["x", "7", null, "y"] });

Deno.test("derive keeps the contract", () => {
  const column = (name, ...values) => values.map((value) => ({ [name]: value }));
  checkStage(derive, [
    { rows, options: { as: "z", expr: "a / b" }, expected: column("z", 2, null, null) },
    { rows, options: { as: "a", expr: "s || a" }, expected: column("a", "x6", "71", null) },
    { rows, options: { as: "z", expr: "b > 0" }, expected: column("z", true, false, true) },
    {
      rows,
      options: { as: "z", expr: "date(at)" },
      expected: column("z", "2024-02-29", null, null),
    },
    { rows, options: { as: "z", expr: 5 }, expected: column("z", 5, 5, 5) },
  ]);
});

Deno.test("filter keeps the rows where the condition is true, not those where it is missing", () => {
  checkStage(filter, [{ rows, options: { where: "NOT a > 2" }, expected: [{ a: 1 }] }]);
});

Deno.test("a filter must be a condition, and must leave a training row", () => {
  const hasCode = (code) => ({ problems }) => problems[0].code === code;
  const check = () => filter.schema(schemaOf(table), { where: "a + 1" }, checkContext());
  assert.throws(check, hasCode("expression-type"));
  const options = { where: "a > 9" };
  const train = () => filter.transformTraining(table, undefined, options, stageFitContext(table));
  assert.throws(train, hasCode("no-rows-left"));
  assert.equal(filter.transform(table, undefined, options, transformContext()).rows, 0);
});

Deno.test("dateParts reads ISO dates, or any by a format", () => {
  checkStage(dateParts, [{
    rows,
    options: { column: "at", parts: ["dayOfWeek", "hour", "epochDay"] },
    expected: [{ at_dayOfWeek: 5, at_hour: 13, at_epochDay: 19782 }, { at_hour: null }, {}],
  }, {
    rows,
    options: { column: "day", format: "yyyyMMdd" },
    expected: [{ day_year: 2024, day_month: 2, day_day: 29 }, { day_dayOfWeek: 1 }, {}],
  }]);
});

Deno.test("notes count the rows that an expression makes missing, in the branches taken", () => {
  const counts = (text) =>
    evaluated(text, table).notices.map(({ severity, code, data }) => [severity, code, data.count]);
  assert.deepEqual(counts("a / b"), [["note", "division-by-zero", 2]]);
  assert.deepEqual(counts("if(a > 1, a % b, 0)"), [["note", "division-by-zero", 1]]);
  assert.deepEqual(counts("CAST(s AS INT)"), [["note", "failed-cast", 2]]);
  assert.deepEqual(counts("sqrt(a - 2)"), [["note", "undefined-result", 1]]);
  assert.deepEqual(counts("year(s)"), [["warning", "failed-cast", 3]]);
  for (
    const text of [
      "b != 0 AND a / b > 1",
      "coalesce(b, a / b)",
      "try_cast(s AS INT)",
      "a / nullif(b, 0)",
    ]
  ) assert.deepEqual(counts(text), [], text);
});

function readYears(options, ...days) {
  const notices = [];
  const context = transformContext({ report: (notice) => notices.push(notice) });
  const output = dateParts.transform(tableOf({ day: days }), undefined, options, context);
  return { years: [...output.numbers("day_year")], codes: notices.map(({ code }) => code) };
}

Deno.test("dateParts reads two-digit years from 1969, or from firstYear", () => {
  const rows = [{ day: "1/13/95 23:59" }, { day: "2/29/00 0:00" }, { day: "12/31/30 7:05" }];
  const options = { column: "day", format: "M/d/yy H:mm", parts: ["year", "dayOfWeek", "hour"] };
  checkStage(dateParts, [{
    rows,
    options,
    expected: [
      { day_year: 1995, day_dayOfWeek: 6, day_hour: 23 },
      { day_year: 2000, day_dayOfWeek: 3, day_hour: 0 },
      { day_year: 2030, day_dayOfWeek: 3, day_hour: 7 },
    ],
  }, {
    rows,
    options: { ...options, firstYear: 1920 },
    expected: [{ day_year: 1995 }, { day_year: 2000 }, { day_year: 1930, day_dayOfWeek: 4 }],
  }, {
    rows: [{ day: "1/13/1895" }, { day: "1/13/2095" }],
    options: { column: "day", format: "M/d/yyyy" },
    expected: [{ day_year: 1895 }, { day_year: 2095 }],
  }]);
});

Deno.test("dateParts warns where the default century gives a year far ahead", () => {
  const options = dateParts.options.parse({ column: "day", format: "M/d/yy" });
  assert.deepEqual(readYears(options, "1/13/95", "1/13/39").codes, []);
  assert.deepEqual(readYears(options, "1/13/55"), { years: [2055], codes: ["two-digit-year"] });
  assert.deepEqual(readYears({ ...options, firstYear: 2000 }, "1/13/55").codes, []);
});

Deno.test("SQL, and a model saved without firstYear, keep Spark's two-digit years", () => {
  const stored = { column: "day", format: "M/d/yy", parts: ["year"] };
  assert.deepEqual(readYears(stored, "1/13/95"), { years: [2095], codes: [] });
  assert.deepEqual(evaluated("year(to_date('1/13/95', 'M/d/yy'))", table).values[0], 2095);
});

Deno.test("the SQL for Spark moves two-digit years to the same century", async () => {
  const options = dateParts.options.parse({ column: "s", format: "M/d/yy", parts: ["year"] });
  const [{ shared }] = await sparkColumns("dateParts", options, schemaOf(table));
  const sql = shared.parsed_time;
  assert.ok(sql.includes("v + make_interval(1969 + pmod(year(v) - 1969, 100) - year(v))"), sql);
});
