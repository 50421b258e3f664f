import assert from "node:assert/strict";
import { DESIGNS, simulate } from "./testdata/simulation.ts";

const TRIALS = 300;
/** Three standard errors of a share of 5%. */
const MARGIN = 3 * Math.sqrt(0.05 * 0.95 / TRIALS);

for (const [name, design] of Object.entries(DESIGNS)) {
  Deno.test(`intervals hold the true score, and tests keep their level: ${name}`, async () => {
    const { covered, falseDifference, falseWin } = await simulate(design, TRIALS);
    assert.ok(covered >= 0.95 - MARGIN, `${covered}`);
    assert.ok(
      Math.max(falseDifference, falseWin) <= 0.05 + MARGIN,
      `${[falseDifference, falseWin]}`,
    );
  });
}
