import assert from "node:assert/strict";
import { commonLayout, inLayout, SHORTEST } from "./times.ts";

Deno.test("a timestamp's shortest form is in UTC, and keeps its nanoseconds", () => {
  const shortest = {
    "2024-01-31T00:00:00.000Z": "2024-01-31",
    "2024-01-31 01:30+0530": "2024-01-30 20:00:00",
    "1969-12-31T23:59:59.123456789": "1969-12-31 23:59:59.123456789",
    "2024-01-31 24:00:00": "2024-02-01",
  };
  for (const [text, form] of Object.entries(shortest)) assert.equal(inLayout(text, SHORTEST), form);
});

Deno.test("a day that does not exist stays as it is written", () => {
  assert.equal(inLayout("2023-02-30", SHORTEST), "2023-02-30");
});

Deno.test("a timestamp takes a column's layout only if that loses nothing", () => {
  const layout = commonLayout(["2024-01-31T07:00", "2024-02-01T00:00"]);
  assert.equal(inLayout("2024-03-01", layout), "2024-03-01T00:00");
  assert.equal(inLayout("2024-03-01 07:00:05", layout), "2024-03-01 07:00:05");
});
