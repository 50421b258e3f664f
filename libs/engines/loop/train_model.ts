import type { Plan } from "@perspec/compiler";
import { counted, listed, quoted, suggestName, UserError } from "@perspec/diagnostics";
import type { LoadedExperiment } from "@perspec/loader";
import type { Result } from "@perspec/statistics";
import type { Engine, Hooks, Training } from "./engine.ts";
import { judgeMeasurements } from "./judge_measurements.ts";

/** Stands for the winner of the comparison, unless a model has this name. */
const BEST = "best";

/** The index of the pipeline to train. Where there are several, the user has to name one. */
export function choosePipeline(
  { pipelines }: { readonly pipelines: readonly Pick<Plan["pipelines"][number], "name">[] },
  name: string | undefined,
): number {
  const names = pipelines.map((pipeline) => pipeline.name);
  if (name !== undefined && names.includes(name)) return names.indexOf(name);
  if (names.length === 1 && (name ?? BEST) === BEST) return 0;
  throw new UserError(
    name === undefined
      ? {
        code: "model-not-named",
        data: { names },
        message: `The experiment has ${counted(names.length, "model")}, and a file holds one`,
        hint: `Name one with --model: ${
          listed(names.map(quoted))
        }; or best, to compare them first.`,
      }
      : {
        code: "unknown-model",
        data: { name, names },
        message: `The experiment has no model ${quoted(name)}`,
        hint: suggestName(name, [...names, BEST]),
      },
  );
}

/** Trains the model of that name on all rows. For `best`, the models are compared first. */
export async function trainModel(
  engine: Engine,
  experiment: LoadedExperiment,
  name: string | undefined,
  hooks: Hooks & { readonly onComparison?: (result: Result) => void },
): Promise<Training> {
  const names = experiment.resolved.pipelines.map((pipeline) => pipeline.name);
  if (name !== BEST || names.includes(BEST) || names.length < 2) {
    return await engine.train(experiment, (plan) => choosePipeline(plan, name), hooks);
  }
  const result = await judgeMeasurements(await engine.run(experiment, hooks), experiment.registry);
  hooks.onComparison?.(result);
  return await engine.train(experiment, (plan) => choosePipeline(plan, result.best), {
    ...hooks,
    onPlan: undefined,
  });
}
