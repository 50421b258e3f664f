import type { Schema } from "@perspec/table";
import type { Plan } from "./plan.ts";

/** The data's columns that a stage or a model reads, but for the label. Dropping does not count. */
export function usedFields({ schema, pipelines, label }: Plan): Schema {
  const used = new Set(pipelines.flatMap(({ stages, features }) => [
    features,
    ...stages.flatMap(({ reads, removes, makes }) =>
      removes.length > 0 && makes.length === 0 ? [] : reads
    ),
  ]));
  return schema.filter(({ name }) => used.has(name) && name !== label.column);
}
