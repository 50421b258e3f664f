import type { Plan } from "@perspec/compiler";
import { counted, listed, quoted, suggestName, UserError } from "@perspec/plugin";
import type { AnyExperiment } from "./experiment.ts";
import { loadExperiment, specFor } from "./load_experiment.ts";
import { localEngine } from "./local/engine.ts";
import type { RunOptions } from "./run.ts";
import { type SavedModel, savedModelOf } from "./saved_model.ts";

export interface TrainOptions extends RunOptions {
  /** Which of several models to train, by its name in the result. */
  readonly model?: string;
}

/** The index of the pipeline to train. Where there are several, the user has to name one. */
export function choosePipeline({ pipelines }: Plan, name: string | undefined): number {
  const names = pipelines.map((pipeline) => pipeline.name);
  if (name === undefined) {
    if (names.length === 1) return 0;
    throw new UserError({
      message: `The experiment has ${counted(names.length, "model")}, and a file holds one`,
      hint: `Name one with --model: ${listed(names.map(quoted))}.`,
    });
  }
  if (names.includes(name)) return names.indexOf(name);
  throw new UserError({
    message: `The experiment has no model ${quoted(name)}`,
    hint: suggestName(name, names),
  });
}

/** Fits an experiment's stages and model on all of its rows. */
export async function train(
  experiment: AnyExperiment | string,
  { workers, model, signal, onProgress }: TrainOptions = {},
): Promise<SavedModel> {
  signal?.throwIfAborted();
  const loaded = await loadExperiment(await specFor(experiment));
  const choose = (plan: Plan): number => choosePipeline(plan, model);
  const training = await localEngine(workers).train(loaded, choose, { signal, onProgress });
  return savedModelOf(training.model, loaded.registry);
}
