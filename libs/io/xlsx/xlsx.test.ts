import assert from "node:assert/strict";
import { errorOf, fixture, read } from "../testing/read.ts";
import { workbookOf } from "../testing/write.ts";

Deno.test("a workbook from openpyxl: the sheet with the table, below its title", async () => {
  const { names, rows, said, locate } = await read(fixture("survey.xlsx"));
  assert.deepEqual(names, ["x", "code", "day", "ok", "note"]);
  assert.deepEqual(rows, [
    [0.1, "007", "2024-01-31", true, 'a "b",\nc & 😀'],
    [null, "7", "1999-05-06 07:08:09", false, null],
    [1e21, "12", null, true, "男"],
  ]);
  assert.match(said, /Read the sheet "Data"; sheet can choose "Notes"/);
  const { line, column } = locate(2, "code");
  assert.deepEqual([line, column], [6, 3]);
});

Deno.test("sheet chooses by name or position", async () => {
  for (const sheet of ["Notes", 1]) {
    const { rows } = await read(fixture("survey.xlsx"), { sheet, header: false });
    assert.deepEqual(rows, [["Made for the tests"]]);
  }
  assert.match(await errorOf(fixture("survey.xlsx"), { sheet: "Date" }), /no sheet[^]*"Data"/);
});

Deno.test("a formula gives its stored value, or a warning if it has none", async () => {
  const formula = (value) => ({ xml: `<c><f>A2*2</f><v>${value}</v></c>` });
  const { rows, said } = await read(workbookOf([["a", "b"], [1, formula(2)], [2, formula("")]]));
  assert.deepEqual(rows, [[1, 2], [2, null]]);
  assert.match(said, /formula-without-value: .*:3:2: /);
});

Deno.test("decimal is for numbers typed as text, and leaves true numbers alone", async () => {
  const book = workbookOf([["typed", "true"], ["6.563", 1.234], ["2", 0.5]]);
  assert.match((await read(book)).said, /ambiguous-number: .*:2:1: .*decimal/);
  const { rows, warnings } = await read(book, { decimal: "," });
  assert.deepEqual([rows, warnings], [[[6563, 1.234], [2, 0.5]], []]);
});

Deno.test("a remark far down beside the table is passed over", async () => {
  const body = Array.from({ length: 200 }, (_, i) => i === 150 ? [i, i, null, "check"] : [i, i]);
  const { rows, said } = await read(workbookOf([["a", "b"], ...body]));
  assert.deepEqual([rows.length, rows[150]], [200, [150, 150]]);
  assert.match(said, /right of the table/);
});

Deno.test("a cut-off workbook is rejected", async () => {
  assert.match(await errorOf(fixture("survey.xlsx").subarray(0, 3000)), /damaged or cut short/);
});

Deno.test("a stored number with three decimals is not taken for thousands", async () => {
  const { rows } = await read(fixture("three_decimals.xlsx"));
  assert.deepEqual(rows.map(([first]) => first), [1.234, 2.125, 1.5, 3]);
});

Deno.test("an elapsed time is in seconds", async () => {
  assert.ok((await read(fixture("elapsed_time.xlsx"))).rows[1].includes(93_600));
});

Deno.test("formulas that were never calculated, and store 0, get a warning", async () => {
  const { warnings: [{ message }] } = await read(fixture("uncalculated.xlsx"));
  assert.match(message, /"n".*[Rr]ecalculate/);
});

Deno.test("a merged cell fills its range, also in the header", async () => {
  const { names, rows } = await read(fixture("merged_body.xlsx"));
  assert.ok(rows.every((row) => typeof row[names.indexOf("plan")] === "string"));
  assert.match(
    (await read(fixture("merged_header.xlsx"))).names.join(),
    /age.*income.*plan.*Churned/,
  );
});
