import type { Plan } from "@perspec/compiler";
import { counted, listed, quoted, suggestName, UserError } from "@perspec/diagnostics";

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
