import { existsSync, readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { ResolvedSpec } from "@perspec/compiler";
import { describeSystemError, quoted, UserError } from "@perspec/diagnostics";
import type { ModelCheckContext } from "@perspec/plugin";

function collectStrings(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return typeof value === "object" && value ? Object.values(value).flatMap(collectStrings) : [];
}

/** Reads the model files that a model's options name: from the experiment's folder, or else the current one. */
export async function savedModelReader(
  { spec: { file = "." }, calls, registry }: ResolvedSpec,
): Promise<ModelCheckContext["savedModel"]> {
  function pathOf(given: string): string {
    const beside = resolve(dirname(file), given);
    return !existsSync(beside) && existsSync(given) ? given : beside;
  }
  // The decoder is slow to load, and a built-in reads only a file that a checked option names.
  const mayRead =
    registry.all("model").some(({ name }) => registry.originOf("model", name) !== undefined) ||
    calls.some(({ plugin, options }) =>
      plugin?.kind === "model" && collectStrings(options).some((text) => existsSync(pathOf(text)))
    );
  const files = mayRead ? await import("@perspec/runtime/model-file") : undefined;

  return (given) => {
    const path = pathOf(given);
    let text: string;
    try {
      text = readFileSync(path, "utf8");
    } catch (error) {
      throw new UserError({
        code: "cannot-read-model",
        data: { path: given },
        message: `Cannot read the model ${quoted(given)}: ${describeSystemError(error)}`,
        hint: "Give a file that perspec train or perspec import wrote.",
      });
    }
    const { model: { name, state }, label: { classes, positive } } = files!.decodeModel(text, path);
    return { name, state, classes, positive };
  };
}
