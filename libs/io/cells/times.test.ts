import assert from "node:assert/strict";
import * as fc from "fast-check";
import { commonLayout, inLayout, SHORTEST, timestampText } from "./times.ts";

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

Deno.test("a timestamp's text is the ISO form without the parts that are zero, in any year", () => {
  const edges = fc.constantFrom("0000-01-01", "+010000-01-01", "1970-01-01", "2024-03-01");
  const times = fc.oneof(
    fc.integer({ min: -1e14, max: 3e14 }),
    fc.tuple(edges, fc.constantFrom(-86_400_000, -1000, -1, 0, 1))
      .map(([day, step]) => Date.parse(`${day}T00:00Z`) + step),
  );
  fc.assert(
    fc.property(times, (time) => {
      const iso = new Date(time).toISOString().replace(/((T00:00:00)?\.000)?Z$/, "");
      assert.equal(timestampText(new Date(time)), iso.replace("T", " "));
    }),
    { seed: 1, numRuns: 1000 },
  );
});
