import { existsSync, readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { messageOf, quoted, UserError } from "@perspec/diagnostics";
import type { Spec } from "@perspec/dsl";
import type { ModelCheckContext } from "@perspec/plugin";
import { decodeModel } from "@perspec/runtime/model-file";

/** Reads the model files that a model's options name: from the experiment's folder, or else this one. */
export function savedModelReader({ file = "." }: Spec): ModelCheckContext["savedModel"] {
  return (given) => {
    const beside = resolve(dirname(file), given);
    const path = !existsSync(beside) && existsSync(given) ? given : beside;
    let text: string;
    try {
      text = readFileSync(path, "utf8");
    } catch (error) {
      throw new UserError({
        code: "cannot-read-model",
        data: { path: given },
        message: `Cannot read the model ${quoted(given)}: ${
          existsSync(path) ? messageOf(error) : "no such file"
        }`,
        hint: "Give a file that perspec train or perspec import wrote.",
      });
    }
    const { model: { name, state }, label: { classes, positive } } = decodeModel(text, path);
    return { name, state, classes, positive };
  };
}
