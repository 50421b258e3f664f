import type { z } from "zod";
import { quoted } from "@perspec/diagnostics";
import type { OptionsSchema } from "../definition.ts";
import type { Stage } from "../stage.ts";
import { runChecks } from "./assertions.ts";
import type { StageCase } from "./stage_case.ts";
import { STAGE_CHECKS } from "./stage_checks.ts";
import { StageHarness } from "./stage_harness.ts";

export type { StageCase };

/**
 * Tests a stage against the contract that runs, workers and saved models rely on. It throws an
 * error that names the first check to fail, and so works in any test runner. If the stage has
 * `load`, await that first.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { checkStage, defineStage, z } from "perspec";
 *
 * const firstRow = defineStage({
 *   name: "firstRow",
 *   description: "Keeps the first row, whichever that is.",
 *   options: z.strictObject({}),
 *   transform: (table) => table.head(1),
 * });
 * assert.throws(() => checkStage(firstRow, [{ rows: [{ x: 1 }, { x: 2 }] }]), /rows are independent/);
 * ```
 */
export function checkStage<Options extends OptionsSchema, State>(
  stage: Stage<string, Options, State>,
  cases: readonly StageCase<z.input<Options>>[],
): void {
  runChecks(`The stage ${quoted(stage.name)}`, cases, (given) => {
    // The checks get a new harness, because this first call may have mutated the input.
    const first = new StageHarness(stage as Stage, given);
    first.declared();
    first.transform(first.fit());
    return new StageHarness(stage as Stage, given);
  }, STAGE_CHECKS);
}
