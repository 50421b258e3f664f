import assert from "node:assert/strict";
import golden from "../../../testdata/goldens/random.json" with { type: "json" };
import { sparkRandom } from "./spark_random.ts";

Deno.test("sparkRandom draws Spark's doubles", () => {
  for (const [seed, draws] of Object.entries(golden)) {
    const random = sparkRandom(Number(seed));
    assert.deepEqual(draws.map(() => random()), draws);
  }
});
