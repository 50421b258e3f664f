import assert from "node:assert/strict";
import { transformContext } from "@perspec/plugin";
import { numberColumn, Table, textColumn } from "@perspec/table";
import { derive } from "../derive.ts";

const ROWS = 70_001;
const x = Array.from({ length: ROWS }, (_, i) => i % 11 ? i % 1000 : null);
const town = x.map((_, i) => ["Oslo", "Lima", null][i % 3]);
const table = Table.of([["x", numberColumn(x)], ["town", textColumn(town)]]);

async function cellsOf(expr, report) {
  await derive.load({ expr });
  const made = derive.transform(table, undefined, { as: "y", expr }, transformContext({ report }));
  return x.map((_, row) => made.cell(row, "y"));
}

const CASES = {
  "x * 2 + length(town)": (x, town) => x === null || !town ? null : 2 * x + 4,
  "x > 5 OR town = 'Oslo'": (x, town) =>
    x > 5 || town === "Oslo" || (x !== null && town ? false : null),
  "upper(town)": (_, town) => town?.toUpperCase() ?? null,
  "CASE WHEN x < 9 THEN 'few' ELSE town END": (x, town) => x !== null && x < 9 ? "few" : town,
  "CAST(CAST(x AS INT) AS STRING)": (x) => x?.toString() ?? null,
  "'same'": () => "same",
};

for (const [expr, expected] of Object.entries(CASES)) {
  Deno.test(`${expr} is right in every block of a large table`, async () => {
    assert.deepEqual(await cellsOf(expr), x.map((value, i) => expected(value, town[i])));
  });
}

Deno.test("failures are counted over all blocks", async () => {
  const notices = [];
  await cellsOf("1 / x", (notice) => notices.push(notice));
  const zeros = x.filter((value) => value === 0).length;
  assert.deepEqual(notices.map(({ data }) => data.count ?? data.rows), [zeros]);
});
