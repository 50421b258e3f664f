import { z } from "zod";
import type { ColumnType } from "@perspec/table";

/** Words that stand for columns. They never include the label or a wholly empty column. */
export const SELECTORS = ["numeric", "text", "all"] as const;
export type Selector = typeof SELECTORS[number];

/** The rules of an option that names columns. */
export interface ColumnRule {
  readonly description?: string;
  /** The types that the stage can take. Default: any. */
  readonly types?: readonly ColumnType[];
  /** Used when the option is absent. For a list, `every` is every column, the label too. */
  readonly default?: string;
  /** The values are taken as categories, so a column of amounts such as `$5` is read as text. */
  readonly categorical?: boolean;
  /** A list may name a column twice, which is otherwise an error. */
  readonly mayRepeat?: boolean;
}

/** The key in a zod schema's metadata under which its `ColumnRule` is kept. */
export const COLUMN_RULE = "x-columns";

type ColumnList = Selector | readonly string[];

/**
 * An option that takes a list of column names or a selector. The compiler checks the names and
 * types and expands the selector, so the stage always gets a list of names.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { columnsOption, z } from "perspec";
 *
 * const options = z.strictObject({ columns: columnsOption({ types: ["number"] }) });
 * assert.ok(options.safeParse({ columns: "numeric" }).success);
 * assert.ok(options.safeParse({ columns: ["age", "income"] }).success);
 * ```
 */
export function columnsOption(
  rule: ColumnRule & { default: Selector | "every" },
): z.ZodDefault<z.ZodType<string[], ColumnList>>;
export function columnsOption(rule?: ColumnRule): z.ZodType<string[], ColumnList>;
export function columnsOption(rule: ColumnRule = {}): z.ZodType {
  const list = z.union([z.enum(SELECTORS), z.array(z.string()).min(1)]);
  const { description = "Column names, or one of the words numeric, text and all." } = rule;
  return (rule.default ? list.optional() : list).meta({ description, [COLUMN_RULE]: rule });
}

/**
 * An option that takes one column's name, which the compiler checks.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { columnOption, z } from "perspec";
 *
 * const options = z.strictObject({ column: columnOption({ types: ["vector"], default: "features" }) });
 * assert.deepEqual(options.parse({}), { column: "features" });
 * ```
 */
export function columnOption(rule: ColumnRule & { default: string }): z.ZodDefault<z.ZodString>;
export function columnOption(rule?: ColumnRule): z.ZodString;
export function columnOption(rule: ColumnRule = {}): z.ZodType {
  const name = rule.default === undefined ? z.string() : z.string().default(rule.default);
  return name.meta({ description: rule.description ?? "A column's name.", [COLUMN_RULE]: rule });
}
