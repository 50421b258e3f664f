import assert from "node:assert/strict";
import { runOnce } from "./measure.ts";
import { resultsTable } from "./results_table.ts";

const script = (code) => ({ command: [Deno.execPath(), "eval", code] });

Deno.test("a program's own figures count, and its failure is not a result", async () => {
  const { seconds, accuracy } = await runOnce(
    script(`console.log('figures {"seconds":7,"accuracy":0.5}')`),
  );
  assert.deepEqual([seconds, accuracy], [7, 0.5]);
  await assert.rejects(runOnce(script(`throw new Error("broken peer")`)), /broken peer/);
});

Deno.test("the table gives ratios to the first row", () => {
  const table = resultsTable([{ name: "a", seconds: 2e-5 }, { name: "b", seconds: 0.003 }]);
  assert.deepEqual(table.split("\n").slice(2), ["| a | 20 µs | 1 × |", "| b | 3 ms | 150 × |"]);
});
