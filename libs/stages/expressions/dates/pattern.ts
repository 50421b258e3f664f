/** Reads and writes times by Spark's datetime patterns, such as `dd/MM/yyyy HH:mm`. */
import { quoted, type UserError } from "@perspec/diagnostics";
import { expressionError } from "../errors.ts";
import { memoize } from "../memoize.ts";
import { civilDate, timeOf, validDate, validTime } from "./calendar.ts";
import { DATE_FIELDS, type DateField, type Part } from "./fields.ts";

const TOKEN = /([A-Za-z])\1*|'(?:[^']|'')*'|[^]/g;
const EXAMPLE = "Write it as in Spark, such as yyyy-MM-dd HH:mm:ss or d MMM yy h:mm a.";

function invalid(format: string, cause: string, hint = EXAMPLE): UserError {
  const message = `The date format ${quoted(format)} ${cause}`;
  return expressionError("invalid-date-format", undefined, message, { hint, data: { format } });
}

/** The fields of a format, and the literal texts between them. */
function tokenize(format: string): (DateField | string)[] {
  if (/%[A-Za-z]/.test(format)) throw invalid(format, "is written for strftime");
  return (format.match(TOKEN) ?? []).map((token) => {
    if (Object.hasOwn(DATE_FIELDS, token)) return DATE_FIELDS[token];
    if (token === "'") throw invalid(format, "has a quote that is never closed");
    if (token[0] === "'") return token.slice(1, -1).replaceAll("''", "'") || "'";
    if (!/[A-Za-z[\]{}#]/.test(token)) return token;
    const hint = `${EXAMPLE} Put other letters in single quotes.`;
    throw invalid(format, `has ${quoted(token)}, which is not supported`, hint);
  });
}

function resolve(parts: Partial<Record<Part, number>>): number {
  const { year = 1970, month = 1, day = 1, dayOfYear, clockHour, afternoon } = parts;
  const { minute = 0, second = 0, micros = 0, offset = 0 } = parts;
  const halfDay = afternoon === 2 ? 12 : 0;
  const { hour = (clockHour ?? 0) % 12 + halfDay } = parts;
  if (clockHour === 0 || clockHour! > 12 || (afternoon && hour - hour % 12 !== halfDay)) return NaN;
  let date = validDate(year, month, day);
  if (dayOfYear !== undefined) {
    date = timeOf(year, 1, dayOfYear);
    const found = civilDate(date);
    const { month = found.month, day = found.day } = parts;
    if (found.year !== year || found.month !== month || found.day !== day) return NaN;
  }
  return date + validTime(hour, minute, second, micros) - offset;
}

/** A function from a text in this format to its time, or NaN. Throws if the format is invalid. */
export const dateParser: (format: string) => (text: string) => number = memoize((format) => {
  const fields: NonNullable<DateField["parse"]>[] = [];
  const has = (part: Part): boolean => fields.some((field) => field.part === part);
  const source = tokenize(format).map((token) => {
    if (typeof token === "string") return token.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
    if (!token.parse) {
      const hint = "Cut that part from the text first, with substring.";
      throw invalid(format, "has a weekday or a quarter, which can only be written", hint);
    }
    // This also bounds the backtracking of the regular expression.
    if (has(token.parse.part)) throw invalid(format, `has the ${token.parse.part} twice`);
    fields.push(token.parse);
    return `(${token.parse.regex})`;
  }).join("");
  if (has("minute") && has("year") && !has("month") && !has("hour") && !has("clockHour")) {
    throw invalid(format, "has minutes but no month", "The month is MM; mm is the minute.");
  }
  const regex = new RegExp(`^${source}$`, "i");
  return (text) => {
    const match = regex.exec(text);
    if (!match) return NaN;
    const parts: Partial<Record<Part, number>> = {};
    fields.forEach(({ part, read }, i) => parts[part] = read(match[i + 1]));
    return resolve(parts);
  };
});

/** A function that writes a time in this format. Throws if the format is invalid. */
export const dateFormatter: (format: string) => (time: number) => string = memoize((format) => {
  const tokens = tokenize(format);
  return (time) =>
    tokens.map((token) => typeof token === "string" ? token : token.format(time)).join("");
});
