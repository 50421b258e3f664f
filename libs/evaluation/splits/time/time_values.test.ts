import assert from "node:assert/strict";
import { textColumn } from "@perspec/table";
import { timeValues } from "./time_values.ts";

Deno.test("a column's dates are read in its own language and calendar", () => {
  const days = [Date.UTC(2020, 1, 29), Date.UTC(2021, 2, 5), Date.UTC(2021, 7, 17)];
  const columns = [
    ["29 févr. 2020", "5 mars 2021", "17 août 2021"],
    ["29 de febrero de 2020", "5 de marzo de 2021", "17 de agosto de 2021"],
    ["29 февраля 2020 г.", "5 марта 2021 г.", "17 августа 2021 г."],
    ["2020. 2. 29. 오전 12:00", "2021. 3. 5. 오전 12:00", "2021. 8. 17. 오전 12:00"],
    ["20年2月29日", "21年3月5日", "21年8月17日"],
    ["29/2/2563", "5/3/2564", "17/8/2564"],
  ];
  for (const texts of columns) assert.deepEqual([...timeValues(textColumn(texts)).values], days);
});

Deno.test("months with a short year are times, and times of day and ranges are not", () => {
  const { values } = timeValues(textColumn(["Dec-99", "Jan-00"]));
  assert.deepEqual([...values], [Date.UTC(1999, 11), Date.UTC(2000, 0)]);
  for (const texts of [["10:30", "11:15"], ["10-15", "11-16"], ["S07_3", "S08_1"]]) {
    assert.equal(timeValues(textColumn(texts)).kind, "unreadable");
  }
});
