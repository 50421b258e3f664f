import type { z } from "zod";
import { counted, nearest, type OptionPath, type Problem, quoted } from "@perspec/diagnostics";
import { describeForms, describePath, describeValue } from "./describe.ts";
import { childSchemas, type Form, listChoices, listForms, type ZodSchema } from "./forms.ts";

type Issue = z.core.$ZodIssue;

/** A sentinel in place of zod's own messages, so that one from a plugin's author stands out. */
export const DEFAULT_MESSAGE = "is not valid";

/** The options that an issue is about, and whose they are. */
export interface Subject {
  readonly owner: string;
  readonly schema: ZodSchema;
  readonly value: unknown;
}

function isMismatch(issue: Issue): boolean {
  const isOfKind = issue.code === "invalid_type" || issue.code === "invalid_value";
  return issue.path.length === 0 &&
    (isOfKind || (issue.code === "invalid_union" && issue.errors.flat().every(isMismatch)));
}

/** Of a union's alternatives, only one that takes this kind of value gives a useful error. */
function narrowed(issue: Issue): Issue[] {
  if (issue.code !== "invalid_union") return [issue];
  const meant = issue.errors.find((issues) => !issues.some(isMismatch));
  if (!meant) return [issue];
  return meant.flatMap((inner) => narrowed({ ...inner, path: [...issue.path, ...inner.path] }));
}

function describeBound(
  issue: z.core.$ZodIssueTooSmall | z.core.$ZodIssueTooBig,
  value: unknown,
): string {
  const [bound, closed, open] = issue.code === "too_small"
    ? [Number(issue.minimum), "at least", "above"]
    : [Number(issue.maximum), "at most", "below"];
  if (typeof value !== "string" && !Array.isArray(value)) {
    return `must be ${issue.inclusive === false ? open : closed} ${bound}, but is ${value}`;
  }
  if (value.length === 0 && bound === 1) return "must not be empty";
  const size = counted(bound, typeof value === "string" ? "character" : "item");
  return `must have ${issue.exact ? "exactly" : closed} ${size}, but has ${value.length}`;
}

function hintFor(value: unknown, forms: readonly Form[]): string | undefined {
  const takes = (type: Form["type"]): boolean => forms.some((form) => form.type === type);
  if (typeof value !== "string") return undefined;
  if (takes("boolean") && /^(y|yes|on|true|n|no|off|false)$/i.test(value)) {
    return `Write ${/^(y|on|t)/i.test(value)}: only true and false are booleans.`;
  }
  const near = nearest(value, listChoices(forms).map(String));
  const takesList = takes("array") || takes("tuple");
  // A short name resembles any short word, so it more likely lacks its brackets than is misspelt.
  const isShortName = takesList && value.length < 4 && near !== value.toLowerCase();
  if (near !== undefined && !isShortName) return `Did you mean ${quoted(near)}?`;
  const digits = value.replace(/(?<=\d)_|(?<=[1-9]\d*),(?=\d{3}\b)/g, "").replace(",", ".");
  if (takes("number") && digits.trim() !== "" && Number.isFinite(Number(digits))) {
    return `Write ${Number(digits)}.`;
  }
  return takesList ? `Write a list in brackets: [${value}].` : undefined;
}

function explain(issue: Issue, { owner, schema, value: whole }: Subject): Problem {
  const option = issue.path as OptionPath;
  const schemas = option.reduce((at, step) => childSchemas(at.flatMap(listForms), step), [schema]);
  const forms = schemas.flatMap(listForms);
  const value = option.reduce((at, step) => (at as Record<string, unknown>)?.[step], whole);
  const name = describePath(option) || owner;
  const data = { owner, name, issue: issue.code, found: describeValue(value) };
  if (value === undefined && issue.code !== "custom") {
    const hint = (schemas[0] as z.ZodType | undefined)?.description;
    return {
      code: "missing-option",
      data,
      option,
      message: `${owner} needs ${name}`,
      hint: hint && `Add ${name}. ${hint}`,
    };
  }
  if (issue.message !== DEFAULT_MESSAGE) {
    const message = issue.message.replace(/\.$/, "");
    return {
      code: "invalid-option",
      data,
      option,
      message: message.includes(name) ? message : `${name}: ${message}`,
    };
  }
  if (issue.code === "too_small" || issue.code === "too_big") {
    return {
      code: "invalid-option",
      data,
      option,
      message: `${name} ${describeBound(issue, value)}`,
    };
  }
  if (!isMismatch({ ...issue, path: [] })) {
    return {
      code: "invalid-option",
      data,
      option,
      message: `${name} cannot be ${describeValue(value)}`,
    };
  }
  const message = `${name} must be ${describeForms(forms)}, but is ${describeValue(value)}`;
  return { code: "invalid-option", data, option, message, hint: hintFor(value, forms) };
}

/** Zod's issues as errors, one to an option. */
export function explainIssues(issues: readonly Issue[], subject: Subject): Problem[] {
  const problems = new Map<string, Problem>();
  for (const issue of issues.flatMap(narrowed)) {
    const key = JSON.stringify(issue.path);
    if (!problems.has(key)) problems.set(key, explain(issue, subject));
  }
  return [...problems.values()];
}
