import { existsSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { z } from "zod";
import { type OptionPath, quoted, suggestName } from "@perspec/diagnostics";
import { isMapping, type Spec } from "@perspec/dsl";
import type { DataSource, Reader } from "@perspec/plugin";
import { checkOptions } from "../options/check_options.ts";
import { describeValue } from "../options/describe.ts";
import type { Scope } from "./call.ts";

const URL_SCHEME = /^[a-z][a-z\d+.-]+:\//i;

/** A path as seen from the working folder. One from the command line may be relative to that. */
function resolvePath(path: string, at: OptionPath, spec: Spec): string {
  if (spec.file === undefined || isAbsolute(path) || URL_SCHEME.test(path)) return path;
  const beside = join(dirname(spec.file), path);
  const isFromFlag = spec.locate([...at, "path"])?.file !== spec.file;
  return isFromFlag && !existsSync(beside) && existsSync(path) ? path : beside;
}

/** Until the format is detected, an option has only to suit one of the readers. */
function optionsOfAny(readers: readonly Reader[]): z.ZodObject {
  const keys = new Set(readers.flatMap(({ options }) => Object.keys(options.shape)));
  const shape = [...keys].map((key) => {
    const forms = readers.flatMap(({ options }) => options.shape[key] ?? []);
    return [key, z.optional(forms.length === 1 ? forms[0] : z.union(forms))];
  });
  return z.strictObject({
    path: z.string().min(1).describe("The file or folder to read."),
    format: z.string().optional(),
    ...Object.fromEntries(shape),
  });
}

/** Checks what `data` takes. Options stay as given: what is absent is for the reader to detect. */
export function resolveSource(
  value: unknown,
  at: OptionPath,
  { registry, diagnostics }: Scope,
): DataSource | undefined {
  const { spec } = diagnostics;
  const owner = String(at.at(-1));
  if (!isMapping(value) && typeof value !== "string" && !(value && spec.typed(at))) {
    const message = `${owner} must be a path or { path, ... }, but is ${describeValue(value)}`;
    return void diagnostics.refuse(at, { message });
  }
  const input = isMapping(value) ? value : { path: value };
  const before = diagnostics.count;
  const readers = registry.all("reader");
  const chosen = readers.filter(({ name }) => name === input.format);
  if (typeof input.format === "string" && chosen.length === 0) {
    diagnostics.refuse([...at, "format"], {
      message: `There is no format ${quoted(input.format)}`,
      hint: suggestName(input.format, readers.map(({ name }) => name)),
    });
  }
  const schema = optionsOfAny(chosen.length > 0 ? chosen : readers);
  const { given, problems } = checkOptions(schema, input, { owner, spec, at });
  for (const problem of problems) diagnostics.refuse(at, problem);
  if (diagnostics.count > before) return undefined;
  return { ...given, path: resolvePath(given.path as string, at, spec) };
}
