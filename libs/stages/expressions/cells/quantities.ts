/** Numbers with units, such as `1,248 CC`, `$1.2M` and `2h 35m`, as patterns that Spark can run too. */
import { escapePattern, rewriter, type Rule, SPACE_RULES, toAscii } from "@perspec/dates";

export type DecimalMark = "." | ",";

/** A longer text is no quantity. This also bounds the backtracking. */
export const MAX_QUANTITY_LENGTH = 64;

/** They leave a sign, and then numbers that are each followed by their unit, without spaces. */
export const QUANTITY_RULES: readonly Rule[] = [
  ...SPACE_RULES,
  ["^\\((.*)\\)$", "-$1"],
  // Durations, as a stopwatch and ISO 8601 write them.
  ["(?<=\\d):(\\d\\d):(\\d\\d(?:[.,]\\d+)?)$", "h$1m$2s"],
  ["^P(\\d+D)?T(?=\\d)", "$1"],
  ["(?<=\\d)['’ ](?=\\d{3}(?!\\d))", ""],
  // The space in a list such as `1, 2` stays, so that it is not taken for a fraction.
  ["(?<!\\d)(?<!\\d[.,]) | (?!\\d)", ""],
  ["(?<=\\d)[.,]-(?!\\d)", ""],
  ["^([-+]?)([^\\d.,+-](?:[^\\d.,+-]|(?<=[A-Za-z])\\.)*)([-+]?)([\\d.,]*\\d)", "$1$3$4$2"],
];

let applyRules: ((text: string) => string) | undefined;

export function cleanQuantity(text: string): string {
  return (applyRules ??= rewriter(QUANTITY_RULES))(toAscii(text));
}

export function groupMark(decimal: DecimalMark): DecimalMark {
  return decimal === "." ? "," : ".";
}

/** A number without a sign. Its digits may be grouped by three, or as in India. */
export function numberPattern(decimal: DecimalMark): string {
  const [point, group] = [`[${decimal}]`, `[${groupMark(decimal)}]`];
  const whole = `[1-9]\\d{0,2}(?:${group}\\d{3})+|[1-9]\\d?(?:${group}\\d\\d)+${group}\\d{3}|\\d+`;
  return `(?:(?:${whole})(?:${point}\\d*)?|${point}\\d+)(?:[eE][+-]?\\d\\d?)?(?!\\d)`;
}

/** Matches a cleaned text. Its groups are the sign, and then the number of each unit, in order. */
export function quantityPattern(units: readonly string[], decimal: DecimalMark): string {
  const terms = units.map((unit) =>
    `(?:(${numberPattern(decimal)})${escapePattern(toAscii(unit).replace(/\s/g, ""))})?`
  );
  return `^([-+]?)(?=[\\d.,])${terms.join("")}$`;
}
