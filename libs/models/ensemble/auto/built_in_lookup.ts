import { quoted, UserError } from "@perspec/diagnostics";
import type { Model, ModelLookup } from "@perspec/plugin";

/** Finds these models and no others, so that a plugin with one of their names cannot change `auto`. */
export function builtInLookup(models: readonly { readonly name: string }[]): ModelLookup {
  return {
    model(name) {
      const model = models.find((one) => one.name === name);
      if (model) return model as Model;
      throw new UserError({
        code: "unknown-built-in",
        data: { kind: "model", name },
        message: `The model needs the built-in model ${quoted(name)}, which this version lacks`,
        hint: "Upgrade Perspec.",
      });
    },
  };
}
