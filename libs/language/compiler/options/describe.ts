import { type OptionPath, quoted } from "@perspec/diagnostics";
import { isMapping } from "@perspec/dsl";
import { type Form, listChoices } from "./forms.ts";

const NOUNS: Partial<Record<Form["type"], string | string[]>> = {
  string: "text",
  number: "a number",
  boolean: ["true", "false"],
  array: "a list",
  tuple: "a list",
  object: "a mapping",
  record: "a mapping",
};

/** `a, b or c`. */
export function either(items: readonly unknown[]): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} or ${items.at(-1)}`;
}

function isWhole(form: Form): boolean {
  const formats = [form, ...(form.checks ?? []).map((check) => check._zod.def)];
  return formats.some((one) => "format" in one && /int/.test(String(one.format)));
}

/** What may be given, such as `a whole number or auto`. */
export function describeForms(forms: readonly Form[]): string {
  const nouns = forms.flatMap((form) => isWhole(form) ? "a whole number" : NOUNS[form.type] ?? []);
  return either([...new Set([...nouns, ...listChoices(forms)])]) || "something else";
}

/** What was given, such as `the text "no"`. */
export function describeValue(value: unknown): string {
  if (value === null || value === undefined) return "empty";
  if (typeof value === "string") return `the text ${quoted(value)}`;
  if (Array.isArray(value)) return "a list";
  if (isMapping(value)) return Object.keys(value).length > 0 ? "a mapping" : "empty";
  if (typeof value === "object") return `a ${value.constructor?.name ?? "value"}`;
  return typeof value === "number" || typeof value === "boolean" ? `${value}` : `a ${typeof value}`;
}

/** An option by its path, such as `layers[2]` or `earlyStopping.patience`. */
export function describePath(path: OptionPath): string {
  return path.map((step) => typeof step === "number" ? `[${step}]` : `.${step}`).join("").slice(1);
}
