import { DAY } from "./calendar.ts";
import { commonSpellings } from "./common_spellings.ts";
import { resolveFields, type Syntax } from "./date_fields.ts";
import type { DateSpelling } from "./grammar.ts";
import { isoDateFields, isoTimestampFields } from "./iso.ts";
import { patternSyntax } from "./pattern.ts";

/** Spark keeps a date as 32 bits of days, and a timestamp as 64 bits of microseconds. */
const MAX_DATE = 2 ** 31 * DAY;
export const MAX_TIMESTAMP = 2 ** 63 / 1000;

/** Which texts are dates. The default is every common spelling. */
type SyntaxOptions =
  | DateSpelling & { readonly spark?: undefined }
  /** Exactly what Spark SQL's `CAST` to this type reads. */
  | { readonly spark: "date" | "timestamp" }
  /** Exactly what Spark SQL's `to_timestamp` reads with this datetime pattern. */
  | { readonly spark: "pattern"; readonly format: string };

export type DateParserOptions = SyntaxOptions & {
  /** Gives the time on the text's own clock, as if its offset were zero. */
  readonly localTime?: boolean;
};

function chooseSyntax(options: SyntaxOptions): Syntax {
  switch (options.spark) {
    case "date":
      return isoDateFields;
    case "timestamp":
      return isoTimestampFields;
    case "pattern":
      return patternSyntax(options.format);
    default:
      return commonSpellings(options);
  }
}

/** A function from a text to its time, or to NaN. Throws a `UserError` for an invalid format. */
export function dateParser(options: DateParserOptions = {}): (text: string) => number {
  const syntax = chooseSyntax(options);
  const strict = options.spark !== undefined;
  const limit = options.spark === "date" ? MAX_DATE : MAX_TIMESTAMP;
  return (text) => {
    const fields = syntax(text);
    if (options.localTime && fields?.offset) fields.offset = 0;
    const time = fields ? resolveFields(fields, strict) : NaN;
    return Math.abs(time) < limit ? time : NaN;
  };
}
