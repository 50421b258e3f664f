import type { EngineHooks, PlannedLabel, ResolvedSpec } from "@perspec/compiler";
import { UserError } from "@perspec/diagnostics";
import type { Backend, Frame } from "./backend.ts";
import { FittedStages } from "./fitted_stages.ts";
import { outerSplitter } from "./splitters.ts";

/** Lends `work` a backend on the prepared data, with these classes. */
export type WithBackend<F> = <T>(
  label: PlannedLabel,
  work: (backend: Backend<F>) => Promise<T>,
) => Promise<T>;

/** Answers the two questions of the compiler that only fitted stages can answer. */
export function compilerHooks<F extends Frame>(
  { registry }: ResolvedSpec,
  withBackend: WithBackend<F>,
): Pick<EngineHooks, "featureWidth" | "keepsClasses"> {
  /** The run meets the same error, and reports it better. */
  function ignoreUserError(error: unknown): undefined {
    if (!(error instanceof UserError)) throw error;
    return undefined;
  }
  return {
    featureWidth: ({ stages, features }, plan) =>
      withBackend(plan.label, async (backend) => {
        const context = { plan, registry, backend };
        const rows = plan.loop.testData
          ? { train: backend.dataRows() }
          : await (await outerSplitter(context))(0);
        const { training } = await FittedStages.fit(context, stages, rows);
        return backend.vectorWidth(training.frame, features);
      }).catch(ignoreUserError),
    keepsClasses: async (stages, label) =>
      await withBackend(label, async (backend) => {
        const context = { plan: { label }, registry, backend };
        const { training } = await FittedStages.fit(context, stages, { train: backend.dataRows() });
        return await backend.keepsClasses(training.frame);
      }).catch(ignoreUserError) ?? true,
  };
}
