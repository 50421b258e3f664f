/** Data on which a plain score would be too good. The tests of `scaffold` apply the fixes. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { run } from "perspec";

const LEAKS = [
  ["duplicate-rows", "duplicate-rows/four_copies.csv", "y", /180 of 240/, /dropDuplicates/],
  ["grouped-rows", "grouped-rows/visits.csv", "y", /40 groups/, /group: customer_id/],
  ["time-ordered", "time-ordered/days.csv", "y", /"date"/, /timeSplit: \{ column: date/],
  ["label-leak", "label-copy/churn.csv", "churn", /all 40 rows/, /columns: \[churn_value/],
];

for (const [code, file, label, evidence, fix] of LEAKS) {
  Deno.test(`${code} puts the score in doubt, until it is acknowledged`, async () => {
    const drop = code === "time-ordered" ? [{ drop: ["date"] }] : [];
    const experiment = {
      data: join(import.meta.dirname, "testdata", file),
      label,
      stages: [...drop, { oneHot: "text" }, { assemble: "all" }],
      model: { randomForest: { maxDepth: 20 } },
    };
    const { warnings, verdict } = await run(experiment);
    const { message } = warnings.find((warning) => warning.code === code);
    assert.match(message, evidence);
    assert.match(message, fix);
    assert.match(verdict, new RegExp(`in doubt.*${code}`));

    const accepted = await run({ ...experiment, acknowledge: [code] });
    assert.deepEqual(accepted.acknowledged.map(({ code }) => code), [code]);
    assert.doesNotMatch(accepted.verdict, /in doubt/);
  });
}
