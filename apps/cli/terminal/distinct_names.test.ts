import assert from "node:assert/strict";
import { distinctNames } from "./distinct_names.ts";

Deno.test("long names lose only what they share", () => {
  const names = ["0.1", "0.01"].map((x) => `models.linear.logisticRegression.regParam=${x}`);
  assert.deepEqual(distinctNames(names, 60), names);
  assert.deepEqual(distinctNames(names, 20), ["…regParam=0.1", "…regParam=0.01"]);
  const swapped = ["wide then narrow then wide", "narrow then wide then narrow"];
  assert.deepEqual(distinctNames(swapped, 10), swapped);
});
