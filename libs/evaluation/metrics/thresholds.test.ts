import assert from "node:assert/strict";
import { predictedClasses } from "@perspec/plugin";
import { metrics } from "./metrics.ts";
import { scoredFromRows } from "./scored.ts";
import { cases, scoredOf } from "./testdata/cases.ts";
import { bestThreshold, dependsOnThreshold, thresholdCounts } from "./thresholds.ts";

function at(scored, threshold) {
  const predicted = predictedClasses(scored.probabilities, scored, threshold);
  return scoredFromRows(scored, { ...scored, predicted });
}

for (const one of cases.filter((one) => one.probabilities[0].length === 2 && one.curves.length)) {
  const scored = scoredOf(one);

  Deno.test(`no threshold scores better than the chosen one: ${one.name}`, () => {
    const options = { average: "binary" };
    for (const metric of metrics.filter(dependsOnThreshold)) {
      const sign = metric.better === "lower" ? -1 : 1;
      const score = (threshold) => sign * metric.score(at(scored, threshold), options);
      const chosen = bestThreshold(thresholdCounts(scored), { metric, options }, scored);
      assert.equal(
        score(chosen),
        Math.max(...[0, ...scored.probabilities].map(score)),
        metric.name,
      );
    }
  });
}
