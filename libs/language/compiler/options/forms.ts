import type { z } from "zod";

export type ZodSchema = z.core.$ZodType;

/** One kind of value that a schema takes, such as a number or a list. */
export type Form = z.core.$ZodTypes["_zod"]["def"];

function zodDefinition(schema: ZodSchema): Form {
  return (schema as z.core.$ZodTypes)._zod.def;
}

/** The schema within `optional`, `default`, `transform` and the like. */
export function unwrap(schema: ZodSchema): ZodSchema | undefined {
  const definition = zodDefinition(schema);
  if ("innerType" in definition) return definition.innerType;
  if (definition.type === "lazy") return definition.getter();
  return definition.type === "pipe" ? definition.in : undefined;
}

/** The forms that a schema's input may take, with wrappers and unions taken apart. */
export function listForms(schema: ZodSchema): Form[] {
  const definition = zodDefinition(schema);
  const inner = unwrap(schema);
  if (inner) return [...listForms(inner), ...definition.type === "nullable" ? [NULL] : []];
  return definition.type === "union" ? definition.options.flatMap(listForms) : [definition];
}

const NULL: Form = { type: "null" };

/** The schemas for an item or entry of a value that has one of these forms. */
export function childSchemas(forms: readonly Form[], step: string | number): ZodSchema[] {
  return forms.flatMap((form): ZodSchema | never[] => {
    if (typeof step === "number") {
      if (form.type === "tuple") return form.items[step] ?? form.rest ?? [];
      return form.type === "array" ? form.element : [];
    }
    if (form.type === "record") return form.valueType;
    if (form.type !== "object") return [];
    return Object.hasOwn(form.shape, step) ? form.shape[step] : form.catchall ?? [];
  });
}

/** The values that the forms list one by one, as an enum does. */
export function listChoices(forms: readonly Form[]): unknown[] {
  return forms.flatMap((form): unknown[] =>
    form.type === "enum" ? Object.values(form.entries) : form.type === "literal" ? form.values : []
  );
}

/** Whether custom code decides which values a form accepts. */
export function isOpen({ type }: Form): boolean {
  return ["any", "unknown", "custom", "transform", "intersection"].includes(type);
}

/** The keys that a mapping may have; undefined where any will do. `z.object` counts as strict. */
export function allowedKeys(forms: readonly Form[]): string[] | undefined {
  const objects = forms.filter((form) => form.type === "object");
  const takesAnyKey = forms.some((form) => form.type === "record" || isOpen(form)) ||
    objects.some(({ catchall }) => catchall && zodDefinition(catchall).type !== "never");
  if (takesAnyKey || objects.length === 0) return undefined;
  return [...new Set(objects.flatMap(({ shape }) => Object.keys(shape)))];
}

export function isRequired(schema: ZodSchema): boolean {
  return schema._zod.optin === undefined;
}
