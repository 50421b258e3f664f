import { nearest, type OptionPath, type Problem, quoted, suggestName } from "@perspec/diagnostics";
import { isMapping, type Spec } from "@perspec/dsl";
import type { OptionsSchema } from "@perspec/plugin";
import { describePath } from "./describe.ts";
import { DEFAULT_MESSAGE, explainIssues } from "./explain_issue.ts";
import { allowedKeys, childSchemas, type Form, isOpen, listChoices, listForms } from "./forms.ts";

type Options = Record<string, unknown>;

/** The plugin that these options belong to, and their path in the experiment. */
export interface Site {
  readonly owner: string;
  readonly spec: Spec;
  readonly at: OptionPath;
}

export interface CheckedOptions {
  /** As they were given, with names as typed and without those that have errors. */
  readonly given: Options;
  /** `given` as parsed by the schema; undefined if a rejected option is required. */
  readonly options?: Options;
  /** The options that are wrong, or were most likely meant by a misspelt key. */
  readonly rejected: readonly string[];
  /** Each `option` is relative to the site. */
  readonly problems: readonly Problem[];
}

/** Whether a number, boolean or null stands where only text will do. */
function wantsText(forms: readonly Form[], value: unknown, typed: string): boolean {
  const type = value === null ? "null" : typeof value;
  const choices = listChoices(forms);
  if (forms.some((form) => form.type === type || isOpen(form))) return false;
  if (choices.includes(value)) return false;
  return forms.some((form) => form.type === "string") || choices.includes(typed);
}

/** The key that an unknown one stands for. Also reads `maxIter:5`, which YAML takes for one key. */
function unknownKey(key: string, keys: string[], owner: string): Problem & { meant?: string } {
  const error = {
    code: "unknown-option",
    data: { owner, key },
    message: `${owner} has no option ${quoted(key)}`,
  };
  const [, name, value] = key.match(/^(\w+)\s*[:=]\s*(.+)$/) ?? [];
  if (keys.includes(name)) return { ...error, hint: `Write ${name}: ${value}.`, meant: name };
  return { ...error, hint: suggestName(key, keys), meant: nearest(key, keys) };
}

/** Restores names to how they were typed, and takes out unknown keys. */
function normalize(schema: OptionsSchema, whole: Options, { owner, spec, at }: Site) {
  const problems: Problem[] = [];
  const meant: OptionPath[] = [];

  function visit(value: unknown, forms: readonly Form[], path: OptionPath): unknown {
    const part = (item: unknown, step: string | number): unknown =>
      visit(item, childSchemas(forms, step).flatMap(listForms), [...path, step]);
    if (forms.length === 0) return value;
    if (Array.isArray(value)) return value.map(part);
    if (!isMapping(value)) {
      const typed = spec.typed([...at, ...path]);
      return typed !== undefined && wantsText(forms, value, typed) ? typed : value;
    }
    const keys = allowedKeys(forms);
    return Object.fromEntries(
      Object.entries(value).flatMap(([key, entry]) => {
        if (!keys || keys.includes(key)) return [[key, part(entry, key)]];
        const option = [...path, key];
        const { meant: name, ...problem } = unknownKey(key, keys, describePath(path) || owner);
        problems.push({ ...problem, option, location: spec.locate([...at, ...option], "key") });
        meant.push([...path, name ?? key]);
        return [];
      }),
    );
  }

  return { value: visit(whole, listForms(schema), []) as Options, problems, meant };
}

/** Checks options against their schema, and keeps the valid ones for further checks. */
export function checkOptions(schema: OptionsSchema, input: Options, site: Site): CheckedOptions {
  const { value, problems, meant } = normalize(schema, input, site);
  const parsed = schema.safeParse(value, { error: () => DEFAULT_MESSAGE });
  const issues = (parsed.error?.issues ?? []).filter(({ path }) =>
    !meant.some((other) => describePath(other) === describePath(path as OptionPath))
  );
  const invalid = explainIssues(issues, { owner: site.owner, schema, value });
  const rejected = [...meant, ...invalid.map(({ option }) => option!)].map(([key]) => `${key}`);
  const given = Object.fromEntries(
    Object.entries(value).filter(([key]) => !rejected.includes(key)),
  );
  const options = rejected.length === 0 ? parsed.data : schema.safeParse(given).data;
  return { given, options, rejected, problems: [...problems, ...invalid] };
}
