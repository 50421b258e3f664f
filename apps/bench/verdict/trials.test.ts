import assert from "node:assert/strict";
import { STRUCTURES } from "./random_rows.ts";
import { autoLossRatios, countWins, SIGNAL } from "./trials.ts";

for (const structure of STRUCTURES) {
  Deno.test(`noise seldom beats the baseline: ${structure}`, async () => {
    const { judged, wins } = await countWins(50, { structure, sizes: [240], signal: 0 });
    assert.ok(judged >= 40, `${judged} verdicts`);
    assert.ok(wins <= 0.05 * judged, `${wins} of ${judged}`);
  });

  Deno.test(`a planted signal is found: ${structure}`, async () => {
    const { wins } = await countWins(12, { structure, sizes: [1200], signal: SIGNAL });
    assert.ok(wins >= 9, `${wins} of 12`);
  });

  Deno.test(`on noise, auto's log loss is within 5% of the baseline's: ${structure}`, async () => {
    const ratios = await autoLossRatios(3, { structure, sizes: [600] });
    assert.ok(ratios.reduce((sum, ratio) => sum + ratio) / 3 <= 1.05, ratios.join());
  });
}
