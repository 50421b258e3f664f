/** Spark's datetime patterns, such as `dd/MM/yyyy HH:mm`. */
import { quoted, UserError } from "@perspec/diagnostics";
import type { DateFields, Syntax } from "./date_fields.ts";
import { PATTERN_LETTERS, type PatternField } from "./pattern_letters.ts";
import { escapePattern } from "./rewriting.ts";

const TOKEN = /([A-Za-z])\1*|'(?:[^']|'')*'|[^]/g;
const EXAMPLE = "Write it as in Spark, such as yyyy-MM-dd HH:mm:ss or d MMM yy h:mm a.";

function invalidFormat(format: string, cause: string, hint = EXAMPLE): UserError {
  const message = `The date format ${quoted(format)} ${cause}`;
  return new UserError({ code: "invalid-date-format", message, hint, data: { format } });
}

/** The fields of a format, and the literal texts between them. */
function tokenize(format: string): (PatternField | string)[] {
  if (/%[A-Za-z]/.test(format)) throw invalidFormat(format, "is written for strftime");
  return (format.match(TOKEN) ?? []).map((token) => {
    if (Object.hasOwn(PATTERN_LETTERS, token)) return PATTERN_LETTERS[token];
    if (token === "'") throw invalidFormat(format, "has a quote that is never closed");
    if (token[0] === "'") return token.slice(1, -1).replaceAll("''", "'") || "'";
    if (!/[A-Za-z[\]{}#]/.test(token)) return token;
    const hint = `${EXAMPLE} Put other letters in single quotes.`;
    throw invalidFormat(format, `has ${quoted(token)}, which is not supported`, hint);
  });
}

export function hasTwoDigitYear(format: string): boolean {
  return format.match(TOKEN)?.includes("yy") ?? false;
}

/** Throws a `UserError` if texts cannot be read by this format. */
export function patternSyntax(format: string): Syntax {
  const parsers: NonNullable<PatternField["parser"]>[] = [];
  const has = (name: keyof DateFields): boolean => parsers.some(({ field }) => field === name);
  const source = tokenize(format).map((token) => {
    if (typeof token === "string") return escapePattern(token);
    const { parser } = token;
    if (!parser) {
      const hint = "Cut that part from the text first, with substring.";
      throw invalidFormat(format, "has a weekday or a quarter, which can only be written", hint);
    }
    // This also bounds the backtracking of the regular expression.
    if (has(parser.field)) throw invalidFormat(format, `has the ${parser.field} twice`);
    parsers.push(parser);
    return `(${parser.regex})`;
  }).join("");
  if (has("minute") && has("year") && !has("month") && !has("hour") && !has("clockHour")) {
    throw invalidFormat(format, "has minutes but no month", "The month is MM; mm is the minute.");
  }
  const regex = new RegExp(`^${source}$`, "i");
  return (text) => {
    const match = regex.exec(text);
    if (!match) return undefined;
    const fields: DateFields = {};
    parsers.forEach(({ field, parse }, i) => fields[field] = parse(match[i + 1]));
    return fields;
  };
}

/** A function that writes a time in this format. Throws a `UserError` if the format is invalid. */
export function dateFormatter(format: string): (time: number) => string {
  const tokens = tokenize(format);
  return (time) =>
    tokens.map((token) => typeof token === "string" ? token : token.format(time)).join("");
}
