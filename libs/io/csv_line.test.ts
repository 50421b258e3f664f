import assert from "node:assert/strict";
import { csvLine } from "./csv_line.ts";

Deno.test("text cannot become a spreadsheet formula", () => {
  for (const text of ["=1+1", "+A1", "-2+3", "@SUM(A1)", "＝1", " =1", "\t=1", "\r=1", "\n=1"]) {
    assert.match(csvLine([text]), /^"?'/, text);
  }
  assert.equal(csvLine(["a;=1", "b\t=1", 'c",=1']), '"a;=1","b\t=1","c"",=1"\n');
});

Deno.test("numbers stay numbers, also as text, and a gap is empty", () => {
  assert.equal(csvLine([-1, "-1", "+1", "-1.5e-3", true, null, NaN]), "-1,-1,+1,-1.5e-3,true,,\n");
  assert.equal(csvLine([null]), '""\n');
});
