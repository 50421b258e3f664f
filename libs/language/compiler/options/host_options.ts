import { z } from "zod";
import {
  COLUMN_RULE,
  columnOption,
  type ColumnRule,
  columnsOption,
  memoize,
  type OptionsSchema,
  type Plugin,
  SELECTORS,
} from "@perspec/plugin";
import { isRequired, listChoices, listForms, unwrap, type ZodSchema } from "./forms.ts";

/** An option that names columns. */
export interface ColumnOption extends ColumnRule {
  readonly key: string;
  readonly isList: boolean;
}

function findColumnRule(schema: ZodSchema | undefined): ColumnRule | undefined {
  if (!schema) return undefined;
  return (schema as z.ZodType).meta?.()?.[COLUMN_RULE] ?? findColumnRule(unwrap(schema));
}

/** The options that name columns: those with a rule, and any called `column` or `columns`. */
export function findColumnOptions({ shape }: OptionsSchema): ColumnOption[] {
  return Object.entries(shape).flatMap(([key, schema]) => {
    const forms = listForms(schema);
    const isList = forms.some((form) =>
      form.type === "array" && listForms(form.element).some(({ type }) => type === "string")
    );
    const isName = forms.some(({ type }) => type === "string");
    const isConventional = (key === "columns" && isList) || (key === "column" && isName);
    const rule = findColumnRule(schema) ?? (isConventional ? {} : undefined);
    return rule ? [{ ...rule, key, isList }] : [];
  });
}

/** Lets a plain list of column names take the selectors too. */
function withSelectors(options: OptionsSchema): Record<string, ZodSchema> {
  const plain = findColumnOptions(options).filter(({ key, isList }) =>
    isList && !listChoices(listForms(options.shape[key])).includes(SELECTORS[0])
  );
  return Object.fromEntries(plain.map(({ key }) => {
    const list = options.shape[key] as z.ZodType;
    const description = list.description ?? columnsOption().description!;
    return [key, z.union([list, z.enum(SELECTORS)]).describe(description)];
  }));
}

function additionsTo(plugin: Plugin): Record<string, ZodSchema> {
  if (plugin.kind === "model") {
    const description = "The vector column that the model reads.";
    return { features: columnOption({ default: "features", types: ["vector"], description }) };
  }
  if (plugin.kind !== "stage") return {};
  if (!plugin.fit) return withSelectors(plugin.options);
  const fitOn = z.enum(["train", "all"]).default("train").describe(
    "The rows to learn from: each run's training rows, or all rows, which lets test rows leak in.",
  );
  return { ...withSelectors(plugin.options), fitOn };
}

/** The options that an experiment may give a plugin: its own options, and `fitOn` or `features`. */
export const allowedOptions = memoize((plugin: Plugin) =>
  plugin.options.safeExtend(additionsTo(plugin)) as OptionsSchema
);

/** The option that a value stands for when it is given alone, as in `testFile: test.csv`. */
export function soleRequiredOption({ shape }: OptionsSchema): string | undefined {
  const required = Object.keys(shape).filter((key) => isRequired(shape[key]));
  return required.length === 1 ? required[0] : undefined;
}
