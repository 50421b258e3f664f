import assert from "node:assert/strict";
import { predictedClasses } from "@perspec/plugin";
import { scoredFromRows } from "./scored.ts";
import { countRuns, drawRun, joinRuns, OUTPUTS } from "./testdata/drawn_runs.ts";
import { countAboveHalf, thresholdTable } from "./threshold_table.ts";

const countFlagged = (row) => row.truePositives + row.falsePositives;

for (const [name, output] of Object.entries(OUTPUTS)) {
  Deno.test(`each row counts what its threshold flags in all runs: ${name}`, () => {
    for (const [rows, positive] of [[7, 1], [3000, 1], [3000, 0]]) {
      const runs = [1, 2, 3].map((seed) => ({ ...drawRun(output, rows, seed), positive }));
      const [counts, all] = [countRuns(runs), joinRuns(runs)];
      const table = thresholdTable(counts);
      assert.ok(table.length >= (rows > 7 ? 2 : 1), `${table.length} rows`);
      for (
        const { threshold, truePositives, falsePositives } of [...table, countAboveHalf(counts)]
      ) {
        const predicted = predictedClasses(all.probabilities, all, threshold);
        const flagged = scoredFromRows(all, { ...all, predicted }).confusion
          .map((row) => row[positive]);
        assert.deepEqual([truePositives, falsePositives], [
          flagged[positive],
          flagged[1 - positive],
        ]);
      }
      assert.ok(table.slice(1).every((row, i) => countFlagged(row) > countFlagged(table[i])));
    }
  });
}

Deno.test("the rows suit a rare class, and their thresholds are short", () => {
  const run = drawRun(OUTPUTS["spread out"], 20_000, 1, -6);
  const positives = run.labels.filter(Boolean).length;
  assert.ok(positives < 200);
  const table = thresholdTable(countRuns([run]));
  assert.ok(table.filter((row) => countFlagged(row) < positives).length >= 4);
  assert.ok(table.filter((row) => countFlagged(row) > positives).length >= 6);
  assert.ok(table.every(({ threshold }) => Number(threshold.toPrecision(3)) === threshold));
});

Deno.test("a model with one probability has no threshold to offer", () => {
  assert.deepEqual(thresholdTable(countRuns([drawRun(() => [0.3], 100, 1)])), []);
});
