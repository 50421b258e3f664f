/** Writes literals and windows in Spark SQL. */
import { numberText } from "../interpreter/numbers.ts";
import type { Literal } from "../syntax/ast.ts";

export function textSql(text: string): string {
  return `'${text.replace(/[\\']/g, "\\$&").replaceAll("\n", "\\n").replaceAll("\r", "\\r")}'`;
}

export function literalSql(value: Literal): string {
  if (typeof value === "string") return textSql(value);
  if (typeof value === "number" && !Number.isFinite(value)) return `CAST('${value}' AS DOUBLE)`;
  return typeof value === "boolean" || value === null
    ? String(value).toUpperCase()
    : numberText(value);
}

/** The definition of a window, without its parentheses. */
export function windowSql(
  partition: readonly string[],
  order: readonly string[],
  frame: string,
): string {
  const clause = (words: string, items: readonly string[]): string =>
    items.length > 0 ? `${words} ${items.join(", ")}` : "";
  return [clause("PARTITION BY", partition), clause("ORDER BY", order), frame]
    .filter(Boolean).join(" ");
}
