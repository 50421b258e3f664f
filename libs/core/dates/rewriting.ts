/**
 * Rewriting rules for text that must be read alike here and on Spark. Their patterns and
 * replacements keep to the syntax that JavaScript and Java share.
 */

/** Replaces every match of the pattern. */
export type Rule = readonly [pattern: string, replacement: string];

/** The zeros of Arabic, Persian, Devanagari, Bengali, Thai and full-width digits. */
const ZEROS = [0x660, 0x6f0, 0x966, 0x9e6, 0xe50, 0xff10];
const DIGITS = "0123456789";

/** Characters, and the ASCII ones that they stand for: the arguments of SQL's `translate`. */
export const TO_ASCII: readonly [from: string, to: string] = [
  "：／．，－＋％−–،٫٬" +
  ZEROS.flatMap((zero) => Array.from(DIGITS, (digit) => String.fromCharCode(zero + +digit)))
    .join(""),
  ":/.,-+%--,.," + DIGITS.repeat(ZEROS.length),
];

/** Removes marks of writing direction, and leaves single plain spaces between the words. */
export const SPACE_RULES: readonly Rule[] = [
  ["[\\u061c\\u200b\\u200e\\u200f\\u202a-\\u202e\\u2066-\\u2069\\ufeff]", ""],
  ["[\\x00-\\x20\\u0085\\u00a0\\u2000-\\u200a\\u2028\\u2029\\u202f\\u3000]+", " "],
  ["^ | $", ""],
];

export function toAscii(text: string): string {
  const [from, to] = TO_ASCII;
  return text.replace(/[^ -~]/g, (character) => to[from.indexOf(character)] ?? character);
}

/** A pattern that matches exactly this text. */
export function escapePattern(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}

/** A function that applies the rules in order. */
export function rewriter(rules: readonly Rule[]): (text: string) => string {
  const compiled = rules.map(([pattern, to]) => [new RegExp(pattern, "g"), to] as const);
  return (text) => compiled.reduce((result, [regex, to]) => result.replace(regex, to), text);
}
