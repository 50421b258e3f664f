import type { z } from "zod";
import { messageOf, quoted } from "@perspec/diagnostics";
import type { OptionsSchema } from "../definition.ts";
import type { Stage } from "../stage.ts";
import { CHECKS } from "./checks.ts";
import type { StageCase } from "./stage_case.ts";
import { Trial } from "./trial.ts";

export type { StageCase };

function attempt<T>(title: string, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    throw new Error(`${title}: ${messageOf(cause)}`, { cause });
  }
}

/**
 * Tests a stage against the contract that runs, workers and saved models rely on. It throws an
 * error that names the first check to fail, and so works in any test runner.
 */
export function checkStage<Options extends OptionsSchema, State>(
  stage: Stage<string, Options, State>,
  cases: readonly StageCase<z.input<Options>>[],
): void {
  const subject = `The stage ${quoted(stage.name)}`;
  if (cases.length === 0) throw new Error(`${subject} needs at least one case to be checked on`);
  cases.forEach((given, i) => {
    const trial = attempt(`${subject} cannot run on case ${i + 1}`, () => {
      // A trial of its own, because the stage may turn out to spoil what it is given.
      const first = new Trial(stage as Stage, given);
      first.declared();
      first.transform(first.fit());
      return new Trial(stage as Stage, given);
    });
    for (const [name, check] of Object.entries(CHECKS)) {
      attempt(`${subject} fails the check "${name}" on case ${i + 1}`, () => check(trial));
    }
  });
}
